import { Check, CheckCheck, Clock, type LucideIcon, SearchX, UserCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { GroupView, LetterState } from '../../core/api/views.ts';
import { isActive } from '../group/rights.ts';
import { navigate } from '../state/navigation.ts';
import { useAction } from '../state/use-action.ts';
import { adviceOf, headlineOf, letterWords } from '../text/groups.ts';
import { type MessageKey, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/notice.tsx';
import { WRITE } from './routes.ts';
import { openConversation } from './use-inbox.ts';

const STEPS: Record<LetterState, { icon: LucideIcon; text: MessageKey }> = {
  sending: { icon: Clock, text: 'pairSending' },
  unfound: { icon: SearchX, text: 'pairUnfound' },
  sent: { icon: Check, text: 'pairSent' },
  elsewhere: { icon: Check, text: 'pairWaiting' },
  received: { icon: CheckCheck, text: 'pairReceived' },
  accepted: { icon: UserCheck, text: 'pairAccepted' },
  ended: { icon: Clock, text: 'pairLapsed' },
};

/** How far the user's request has got. Its acceptance is news until the other person has written. */
export function RequestNotice({ group }: { group: GroupView }): JSX.Element | null {
  const { request, partner, last } = group;
  const { run, busy, problem } = useAction();
  const watched = useRef(request !== 'accepted');
  if (last && !last.mine) watched.current = false;
  if (!request || !partner || !isActive(group) || (request === 'accepted' && !watched.current)) return null;
  const { icon, text } = STEPS[request];
  return (
    <Notice icon={icon} title={letterWords(request)} text={problem ?? t(text)}>
      {request === 'unfound' && (
        <Button look="quiet" small onClick={() => navigate(WRITE)}>
          {t('pairUseCode')}
        </Button>
      )}
      {request === 'ended' && (
        <Button look="quiet" small busy={busy} onClick={() => run(() => openConversation(partner.address))}>
          {t('pairSendAgain')}
        </Button>
      )}
    </Notice>
  );
}

export const pairHasEnded = ({ standing: { state } }: GroupView): boolean => state === 'left' || state === 'closed';

/** In place of the message field. */
export function PairEnded({ group }: { group: GroupView }): JSX.Element {
  const { run, busy, problem } = useAction();
  const { partner } = group;
  return (
    <Notice title={headlineOf(group)} text={problem ?? adviceOf(group)}>
      {partner && (
        <Button look="quiet" small busy={busy} onClick={() => run(() => openConversation(partner.address))}>
          {t('pairWriteAgain')}
        </Button>
      )}
    </Notice>
  );
}
