import type { Id } from '../codec.ts';
import type { Group } from '../group/group.ts';
import { type Ranges, subtract } from '../ranges.ts';
import { updateErrands } from './errands.ts';
import { isGenuine, LIST_PART } from './format.ts';
import { addPart, findHeld, type Held, missingOf, readPart } from './store.ts';

/** One try at completing a file. Parts from every source pass through here, and only genuine ones reach the disk. */
export class Gathering {
  readonly file: Held;
  /** Also empty once the file is no longer wanted. */
  missing: Ranges;
  whole = false;
  private readonly group: Group;
  private readonly gained: () => void;
  private list: Uint8Array | undefined;

  private constructor(group: Group, file: Held, list: Uint8Array | undefined, gained: () => void) {
    this.gained = gained;
    this.group = group;
    this.file = file;
    this.list = list;
    this.missing = missingOf(file);
  }

  /** `gained` is called after each part that is stored. */
  static begin(group: Group, id: Id, gained: () => void): Promise<Gathering | undefined> {
    return group.read(async (replica) => {
      const held = await findHeld(replica, id);
      return held && new Gathering(group, held, await readPart(replica, held.slot, LIST_PART), gained);
    });
  }

  /** The missing parts that could be checked now. */
  get checkable(): Ranges {
    return this.list || this.missing.length === 0 ? this.missing : [[LIST_PART, LIST_PART]];
  }

  /** Says whether the part was genuine. */
  async take(part: number, data: Uint8Array): Promise<boolean> {
    if (!isGenuine(this.file, this.list, part, data)) return false;
    const { id, slot } = this.file;
    const wanted = await this.group.change(async (replica) => {
      const held = await findHeld(replica, id);
      if (held?.slot !== slot) return false;
      addPart(replica, held, part, data);
      if (subtract(missingOf(held), [[part, part]]).length === 0) {
        await updateErrands(replica, (errands) => ({ wanted: errands.wanted.filter((errand) => errand.id !== id) }));
      }
      return true;
    });
    if (part === LIST_PART) this.list = data;
    this.missing = wanted ? subtract(this.missing, [[part, part]]) : [];
    this.gained();
    this.whole = wanted && this.missing.length === 0;
    return true;
  }
}
