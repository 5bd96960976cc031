import type { BlockView, Check, Refusal, Sighting } from '../../core/api/page.ts';
import { MAX_PAGE_KEYS } from '../../core/api/page.ts';
import { Fault } from '../../core/errors.ts';
import type { Clock } from '../../core/ports.ts';
import { MAX_BLOCK_LENGTH, MAX_BLOCKS } from '../../core/signed/find.ts';
import { Budget } from './budget.ts';
import { check, type Verify } from './check.ts';

/** Frames share these, so that a page gains nothing by having many. */
const MAX_CHARACTERS = 16 * MAX_BLOCK_LENGTH;
const MAX_ENTRIES = 2 * MAX_BLOCKS;
/** An expiry takes effect after a leeway, so a verdict near one is looked at this often. */
const EXPIRY_STEP_MS = 30_000;

interface Block extends BlockView {
  sighting: Sighting;
  cancelExpiry?: () => void;
}

export interface TabHost {
  clock: Clock;
  verify: Verify;
  report(error: unknown): void;
}

const sizeOf = ({ readings }: Sighting): number => readings.reduce((sum, { text }) => sum + text.length, 0);

/** What the frames of one tab have found, and the verdicts on it. In memory only: the frames can report it again. */
export class Tab {
  site: string | null = null;
  readonly blocks = new Map<string, Block>();
  readonly keys = new Map<string, string>();
  /** Each is told the id of what came, went or was judged anew. */
  readonly listeners = new Set<(id: string) => void>();
  readonly #host: TabHost;
  readonly #due = new Set<Block>();
  readonly #budget: Budget;
  #checking = false;

  constructor(host: TabHost) {
    this.#host = host;
    this.#budget = new Budget(host.clock);
  }

  /** False if it was not taken. An id that is in use stays with its first owner. */
  add(sighting: Sighting, site: string | null): boolean {
    const { id, kind, readings } = sighting;
    if (this.blocks.has(id) || this.keys.has(id)) return false;
    if (kind === 'key') {
      if (this.keys.size >= MAX_PAGE_KEYS || !readings[0]) return false;
      this.keys.set(id, readings[0].text);
    } else {
      if (this.blocks.size >= MAX_ENTRIES) return false;
      const refusal = kind === 'signed' ? this.#refusalOf(sighting) : kind;
      const block: Block = refusal
        ? { id, site, sighting: { ...sighting, readings: [] }, check: { state: 'refused', refusal } }
        : { id, site, sighting, check: { state: 'waiting' } };
      this.blocks.set(id, block);
      this.#queue(block);
    }
    this.#tell(id);
    return true;
  }

  drop(id: string): void {
    const block = this.blocks.get(id);
    block?.cancelExpiry?.();
    if (block) this.#due.delete(block);
    if (this.blocks.delete(id) || this.keys.delete(id)) this.#tell(id);
  }

  checkOf(id: string): Check {
    const absent: Check =
      this.blocks.size >= MAX_ENTRIES ? { state: 'refused', refusal: 'too-many' } : { state: 'waiting' };
    return this.blocks.get(id)?.check ?? absent;
  }

  recheck(): void {
    for (const block of this.blocks.values()) this.#queue(block);
  }

  #refusalOf(sighting: Sighting): Refusal | undefined {
    const taken = [...this.blocks.values()].filter(({ check }) => check.state !== 'refused');
    const size = taken.reduce((sum, block) => sum + sizeOf(block.sighting), sizeOf(sighting));
    return taken.length >= MAX_BLOCKS || size > MAX_CHARACTERS ? 'too-many' : undefined;
  }

  #tell(id: string): void {
    for (const listener of this.listeners) listener(id);
  }

  #queue(block: Block): void {
    if (block.check.state === 'refused') return;
    this.#due.add(block);
    if (!this.#checking) this.#checkDue().catch(this.#host.report);
  }

  async #checkDue(): Promise<void> {
    const { report } = this.#host;
    // A page full of signatures must not hold up the user's messages.
    const verify: Verify = (text, site) => this.#budget.spend(() => this.#host.verify(text, site));
    this.#checking = true;
    for (const block of this.#due) {
      this.#due.delete(block);
      block.check = await check(block.sighting, block.site, verify).catch((error: unknown): Check => {
        if (!(error instanceof Fault)) report(error);
        return { state: 'failed', fault: error instanceof Fault ? error.code : 'unexpected' };
      });
      if (this.blocks.get(block.id) === block) this.#awaitExpiry(block);
      this.#tell(block.id);
    }
    this.#checking = false;
  }

  #awaitExpiry(block: Block): void {
    block.cancelExpiry?.();
    if (block.check.state !== 'done') return;
    const { outcome, expiresAt, caveats } = block.check.verdict;
    if (outcome !== 'valid' || expiresAt === null || caveats.includes('expired')) return;
    const { clock } = this.#host;
    block.cancelExpiry = clock.after(Math.max(expiresAt - clock.now(), EXPIRY_STEP_MS), () => this.#queue(block));
  }
}
