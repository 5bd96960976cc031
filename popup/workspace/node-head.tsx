import { ChevronRight, History } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { relating, renaming } from '../../core/nodes/doc/edits.ts';
import { MAX_TITLE_LENGTH } from '../../core/workspace/limits.ts';
import { pathTo } from '../../core/workspace/tree.ts';
import { canSetRules } from '../group/rights.ts';
import { tabsOf } from '../group/views.ts';
import { groupRoute, nodeRoute, routeHash } from '../state/route.ts';
import { t } from '../text/t.ts';
import { IconButton } from '../ui/button.tsx';
import { useFocus } from '../ui/focus.ts';
import { HistoryDialog } from './history-dialog.tsx';
import { kindOf, titleOf } from './kinds.ts';
import { NodeMenu } from './node-menu.tsx';
import type { Shown } from './shown.ts';
import { TagPills, tagsAmong } from './tags.tsx';
import { viewOf } from './use-workspace.ts';

const MAX_CRUMBS = 4;
const WITH_HISTORY = ['page', 'tasks'];

function Crumbs({ space, node, facts }: Shown): JSX.Element {
  const { group, byId, places } = space;
  const folders = pathTo(places, node.node).flatMap((id) => byId.get(id) ?? []);
  const view = viewOf(space, node.node, facts.type);
  const tab = tabsOf(group).find(([name]) => name === view)?.[1];
  const crumbs = [
    ...(tab ? [{ to: groupRoute(group.id, view), title: t(tab.label) }] : []),
    ...folders.slice(-MAX_CRUMBS).map((folder) => ({ to: nodeRoute(group.id, folder.id), title: titleOf(folder) })),
  ];
  return (
    <nav class="crumbs" aria-label={t('nodePath')}>
      {crumbs.map(({ to, title }) => (
        <a key={routeHash(to)} href={routeHash(to)}>
          <bdi class="clip">{title}</bdi>
          <ChevronRight />
        </a>
      ))}
      <span>{t(kindOf(facts.type).label)}</span>
    </nav>
  );
}

function Title({ node, facts, writable }: Shown): JSX.Element {
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.isComposing) return;
    event.preventDefault();
    document.querySelector<HTMLElement>('.page-body [role=textbox]')?.focus();
  }
  return (
    // The style sheet lays an unseen copy of the title under the field, which makes it grow.
    <div class="node-title" data-text={facts.title}>
      <textarea
        ref={useFocus<HTMLTextAreaElement>(writable && !facts.title)}
        rows={1}
        dir="auto"
        aria-label={t('nodeTitle')}
        placeholder={titleOf({ ...facts, title: '' })}
        maxLength={MAX_TITLE_LENGTH}
        readOnly={!writable}
        value={facts.title}
        onInput={(event) => renaming(event.currentTarget.value)(node.doc)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}

export function NodeHead(shown: Shown): JSX.Element {
  const { space, node, facts, writable } = shown;
  const [past, setPast] = useState(false);
  const listed = space.byId.get(node.node);
  // What led here has gone, so the focus has nowhere else to start. A field further down may take it over.
  const head = useFocus<HTMLDivElement>(!writable || facts.title !== '');
  return (
    <div class="node-head" ref={head} tabIndex={-1}>
      <div class="line">
        <Crumbs {...shown} />
        {(WITH_HISTORY.includes(facts.type) || canSetRules(space.group)) && (
          <IconButton icon={History} label={t('nodeHistory')} onClick={() => setPast(true)} />
        )}
        {writable && listed && <NodeMenu space={space} node={{ ...listed, ...facts }} />}
      </div>
      <Title {...shown} />
      <TagPills
        space={space}
        tags={tagsAmong(space, facts.relations)}
        onRemove={writable ? ({ id }) => relating({ type: id, target: '' }, false)(node.doc) : undefined}
      />
      {past && <HistoryDialog {...shown} onClose={() => setPast(false)} />}
    </div>
  );
}
