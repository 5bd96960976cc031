/** The build replaces these names with their values. */
declare const BUILD_TARGET: 'chromium' | 'firefox';
declare const BUILD_RELAYS: readonly string[];
declare const BUILD_ICE_SERVERS: readonly import('../core/ports.ts').IceServer[];
