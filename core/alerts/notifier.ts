import type { Alert, AlertStyle } from '../api/alerts.ts';
import type { Params, Request, RequestName, Result } from '../api/requests.ts';
import type { Change } from '../api/views.ts';
import { Fault } from '../errors.ts';
import type { Host } from '../ports.ts';
import { coalesce, SECOND, Timer } from '../scheduling.ts';
import { placeOf } from './ids.ts';

/** Long enough for an open view to mark a message as read, and for a burst to become one notification. */
const GATHER_TIME = SECOND / 2;
/** The least time between two rounds of notifications. */
const REST_TIME = 3 * SECOND;
/** How many times a backlog that is still arriving is waited for. */
const PATIENCE = 30;

/** The system's notifications, which outlive the worker. */
export interface Desktop {
  shown(): Promise<string[]>;
  show(alert: Alert): Promise<void>;
  withdraw(id: string): Promise<void>;
  /** The places that the user is looking at. */
  watched(): string[];
}

/** Keeps the desktop in step with a client. It runs outside the session, so that it can clear up after a lock. */
export class Notifier {
  private readonly handle: (request: Request) => Promise<unknown>;
  private readonly desktop: Desktop;
  private readonly gather: Timer;
  private readonly rest: Timer;
  /** Null stands for all groups. */
  private readonly stale = new Set<string | null>();
  private style: AlertStyle | undefined;
  private waits = 0;

  constructor({ clock, report }: Pick<Host, 'clock' | 'report'>, handle: Notifier['handle'], desktop: Desktop) {
    this.handle = handle;
    this.desktop = desktop;
    const run = coalesce(() => this.review(), report);
    this.gather = new Timer(clock, run);
    this.rest = new Timer(clock, run);
    this.changed({ group: null });
  }

  changed({ group }: Change): void {
    this.stale.add(group);
    this.gather.start(GATHER_TIME);
  }

  private ask<Name extends RequestName>(name: Name, params: Params<Name>): Promise<Result<Name>> {
    return this.handle({ name, params } as Request) as Promise<Result<Name>>;
  }

  private async review(): Promise<void> {
    try {
      await this.withdrawEnded();
      if (this.stale.size > 0 && !this.rest.pending) await this.announce();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // The profile is locked, or cannot be opened.
      await this.withdraw(await this.desktop.shown());
    }
  }

  private async withdraw(ids: readonly string[]): Promise<void> {
    for (const id of ids) await this.desktop.withdraw(id);
  }

  private async withdrawEnded(): Promise<void> {
    const [shown, style] = [await this.desktop.shown(), await this.ask('alertStyle', {})];
    const nowHidden = this.style === 'full' && style === 'hidden';
    this.style = style;
    await this.withdraw(nowHidden ? shown : await this.ask('endedAlerts', { shown }));
  }

  private async announce(): Promise<void> {
    const stale = [...this.stale];
    this.stale.clear();
    const groups = stale.includes(null) ? null : (stale as string[]);
    const watched = this.desktop.watched();
    const alerts = await this.ask('takeAlerts', { groups, watched, patient: this.waits < PATIENCE });
    this.waits = alerts ? 0 : this.waits + 1;
    if (!alerts) for (const group of stale) this.changed({ group });
    if (!alerts?.length) return;
    this.rest.start(REST_TIME);
    const places = alerts.map(({ id }) => placeOf(id));
    await this.withdraw((await this.desktop.shown()).filter((id) => places.includes(placeOf(id))));
    for (const alert of alerts) await this.desktop.show(alert);
  }
}
