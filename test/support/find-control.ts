import type { ElementHandle, Page } from 'puppeteer-core';

const SELECTORS: Record<string, string> = {
  button: 'button',
  checkbox: 'input[type=checkbox]',
  dialog: 'dialog',
  heading: 'h1, h2, h3',
  log: '[role=log]',
  main: 'main',
  navigation: 'nav',
  textbox: 'input[type=text], input[type=password], textarea',
};

/** Runs in the page. An open dialog hides all else, as it does from assistive technology. */
function findInMarkup(selector: string, name: string | undefined): Element | undefined {
  const dialog = [...document.querySelectorAll('dialog:modal')].at(-1);
  return [...document.querySelectorAll<HTMLInputElement>(selector)].find((element) => {
    if (!element.checkVisibility() || (dialog && !dialog.contains(element))) return false;
    const label = document.getElementById(element.getAttribute('aria-labelledby') ?? '') ?? element.labels?.[0];
    return name === undefined || name === (element.ariaLabel ?? (label ?? element).textContent?.trim());
  });
}

/**
 * One look for a visible control. Chromium is asked for its accessibility tree. Firefox takes a fifth of a second
 * over that question, so there the common roles are read from the markup.
 */
export async function findControl(page: Page, role: string, name?: string): Promise<ElementHandle | null> {
  const selector = SELECTORS[role];
  if (selector && page.browser().process()?.spawnargs.includes('--remote-allow-system-access')) {
    return (await page.evaluateHandle(findInMarkup, selector, name)).asElement() as ElementHandle | null;
  }
  const found = await page.$(`aria/${name === undefined ? '' : `[name="${name}"]`}[role="${role}"]`);
  return (await found?.isVisible()) ? found : null;
}
