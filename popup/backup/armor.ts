import { base64 } from '@scure/base';
import { Fault } from '../../core/errors.ts';

/** Without their spaces, which are dropped along with line ends and indentation. */
const BEGIN = '-----BEGINAGEENCRYPTEDFILE-----';
const END = '-----ENDAGEENCRYPTEDFILE-----';
const SNIFFED_BYTES = 1024;

const squeezed = (text: string): string => text.replace(/\s+/g, '');

function decode(text: string): Uint8Array {
  try {
    return base64.decode(text);
  } catch {
    throw new Fault('backup-damaged', 'the armor is not base64');
  }
}

/** Decodes what `age --armor` writes, and passes any other file through. The library's decoder needs the whole file. */
export async function* unarmored(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  let next = await chunks.next();
  if (next.done) return;
  if (!squeezed(new TextDecoder().decode(next.value.subarray(0, SNIFFED_BYTES))).startsWith(BEGIN)) {
    yield next.value;
    return yield* chunks;
  }
  const decoder = new TextDecoder();
  let rest = '';
  for (let skip = BEGIN.length; !next.done; next = await chunks.next(), skip = 0) {
    rest += squeezed(decoder.decode(next.value, { stream: true })).slice(skip);
    // What may turn out to be the last line is kept back.
    const body = Math.max(0, rest.length - END.length);
    const whole = body - (body % 4);
    yield decode(rest.slice(0, whole));
    rest = rest.slice(whole);
  }
  if (rest !== END) throw new Fault('backup-damaged', 'the armor does not end');
}
