import { isElement, shadowOf } from './dom.ts';

type Plain = HTMLInputElement | HTMLTextAreaElement;

/** The text in the focused field, or its selected part, and the way to put the signed text in its place. */
export interface Field {
  text: string;
  /** False if the field has changed meanwhile, or will not take the text. */
  replace(signed: string): boolean;
}

/** Typed as a user would, so that the page's editor sees it, and Undo works. */
const type = (text: string): boolean => document.execCommand('insertText', false, text);

/** A block starts and ends a line. */
const fenced = (before: string, signed: string, after: string): string =>
  (/[^\n]$/.test(before) ? '\n' : '') + signed.trimEnd() + (/^[^\n]/.test(after) ? '\n' : '');

function plainField(field: Plain): Field {
  const { value, selectionStart, selectionEnd } = field;
  const [from, to] = selectionStart === selectionEnd ? [0, value.length] : [selectionStart ?? 0, selectionEnd ?? 0];
  return {
    text: value.slice(from, to),
    replace(signed: string): boolean {
      const block = fenced(value.slice(0, from), signed, value.slice(to));
      const text = field.localName === 'input' ? block.replaceAll('\n', ' ') : block;
      const tooLong = field.maxLength >= 0 && value.length - (to - from) + text.length > field.maxLength;
      if (!field.isConnected || field.value !== value || tooLong) return false;
      field.focus();
      field.setSelectionRange(from, to);
      if (focused() !== field || !type(text)) {
        // A browser may refuse to type, and a page may move the focus.
        field.setRangeText(text, from, to, 'end');
        field.dispatchEvent(
          new InputEvent('input', { bubbles: true, composed: true, inputType: 'insertText', data: text }),
        );
      }
      return field.value !== value;
    },
  };
}

// biome-ignore lint/performance/useDomNodeTextContent: an editor's line breaks are elements
const shownText = (field: HTMLElement): string => field.innerText;

function richField(field: HTMLElement): Field {
  const selection = getSelection() as Selection;
  const before = shownText(field);
  const part = selection.isCollapsed ? undefined : selection.getRangeAt(0).cloneRange();
  return {
    text: part ? `${selection}` : before,
    replace(signed: string): boolean {
      if (!field.isConnected || shownText(field) !== before) return false;
      field.focus();
      if (part) selection.setBaseAndExtent(part.startContainer, part.startOffset, part.endContainer, part.endOffset);
      else selection.selectAllChildren(field);
      return focused() === field && type(part ? fenced(' ', signed, ' ') : signed.trimEnd());
    },
  };
}

function focused(): Element | null {
  let element = document.activeElement;
  while (element && isElement(element) && shadowOf(element)?.activeElement) {
    element = shadowOf(element)?.activeElement ?? null;
  }
  return element;
}

export function focusedField(): Field | undefined {
  const element = focused() as HTMLElement | null;
  if (element?.isContentEditable) return richField(element);
  const plain = element?.matches(':is(textarea,input):read-write') && /^(?:text|search)/.test((element as Plain).type);
  return plain ? plainField(element as Plain) : undefined;
}
