import { install } from '@puppeteer/browsers';
import { beforeEach, expect, test, vi } from 'vitest';
import { provideBrowser } from '../../scripts/find-browser.js';
import { LOCAL } from '../../scripts/project.js';

// A machine with no browser, and a downloader that goes nowhere.
vi.mock('node:fs', async (original) => ({ ...(await original<object>()), statSync: () => ({ isFile: () => false }) }));
vi.mock('@puppeteer/browsers', () => ({
  Browser: { CHROME: 'chrome', FIREFOX: 'firefox' },
  detectBrowserPlatform: () => 'linux',
  getInstalledBrowsers: async () => [],
  resolveBuildId: async () => '150',
  install: vi.fn(),
}));

beforeEach(() => {
  vi.stubEnv('COTERIE_FIREFOX', '');
  vi.spyOn(console, 'log').mockImplementation(() => {});
});

test("with no browser, one is downloaded into the project's own folder", async () => {
  vi.mocked(install).mockResolvedValue({ executablePath: 'downloaded' } as never);
  expect(await provideBrowser('firefox')).toBe('downloaded');
  expect(install).toHaveBeenLastCalledWith(
    expect.objectContaining({ browser: 'firefox', buildId: '150', cacheDir: expect.stringContaining(LOCAL) }),
  );
});

test('a failed download gives its reason, and the command that installs the browser', async () => {
  vi.mocked(install).mockRejectedValue(new Error('offline'));
  await expect(provideBrowser('firefox')).rejects.toThrow(/offline.*COTERIE_FIREFOX.*\n\n {2}\S.* install .*firefox/i);
});
