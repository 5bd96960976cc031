/** RFC 8841, section 4. */
const DATA_SECTION = /^m=application \d+ (?:UDP|TCP)\/DTLS\/SCTP webrtc-datachannel$/;
const PLAIN_LINE = /^[a-z]=[ -~]*$/;

/**
 * Whether a peer's description has one section, and that for data: any other would let the peer feed the
 * browser's media decoders. Browsers forgive odd lines in different ways, so those are refused too.
 */
export function isDataOnly(sdp: string): boolean {
  const lines = sdp.split(/\r?\n/).filter((line) => line !== '');
  const [section = '', ...others] = lines.filter((line) => line.startsWith('m='));
  return lines.every((line) => PLAIN_LINE.test(line)) && DATA_SECTION.test(section) && others.length === 0;
}
