import { parseRequest, type Reply, type Request } from '../core/api/requests.ts';
import { Fault } from '../core/errors.ts';

/** Never throws. A view learns only a fault's code; any other error is a bug, and goes to `report`. */
export async function answer(
  message: unknown,
  handle: (request: Request) => Promise<unknown>,
  report: (error: unknown) => void,
): Promise<Reply> {
  try {
    return { ok: true, value: (await handle(parseRequest(message))) ?? null } as Reply;
  } catch (error) {
    if (error instanceof Fault) return { ok: false, code: error.code };
    report(error);
    return { ok: false, code: 'unexpected' };
  }
}
