import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ViewProps } from '../group/open-group.ts';
import { canSetRules } from '../group/rights.ts';
import { RelayEditor } from '../relays/relay-editor.tsx';
import { RelayNames } from '../relays/relay-list.tsx';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Confirm } from '../ui/dialog.tsx';
import { Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';

export function GroupRelays({ group }: ViewProps): JSX.Element {
  // Edits are gathered and saved together, because each save moves every member.
  const [edited, setEdited] = useState<string[] | null>(null);
  const urls = group.relays.map((relay) => relay.url);

  async function save(relays: string[]): Promise<void> {
    if (relays.join() !== urls.join()) await ask('setGroupRelays', { group: group.id, relays });
  }

  return (
    <Section title={t('relays')} hint={t('relaysExplained')}>
      <RelayNames urls={urls} health={group.relays} />
      {canSetRules(group) && (
        <Button small onClick={() => setEdited(urls)}>
          {t('changeRelays')}
        </Button>
      )}
      {edited && (
        <Confirm
          title={t('groupRelaysTitle')}
          verb={t('save')}
          harmless
          act={() => save(edited)}
          onClose={() => setEdited(null)}
        >
          <p class="hint">{t('groupRelaysText')}</p>
          <RelayEditor urls={edited} save={async (next) => setEdited((open) => open && next)} />
        </Confirm>
      )}
    </Section>
  );
}
