const HUES = Array.from({ length: 24 }, (_, step) => `.hue${step * 15} { --hue: ${step * 15}; }`).join('\n');

/** The exported page's style sheet. A message is clipped to its own box, so that piled-up accents cover no other. */
export const STYLE = `
:root { color-scheme: light dark; --muted: light-dark(#566065, #a9b2b7); --fill: light-dark(#eef0f1, #2c3134);
  --line: light-dark(#e1e5e6, #33383c); --accent: light-dark(#0b7268, #63d3c4); }
body { max-width: 46rem; margin: 0 auto; padding: 2.5rem 1.25rem; background: light-dark(#fff, #17191b);
  color: light-dark(#191d1f, #eceeef); font: 0.9375rem / 1.5 Inter, system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.75rem; line-height: 1.25; }
h2 { margin: 2.5rem 0 0; padding-bottom: 0.4rem; border-bottom: 2px solid var(--accent); font-size: 1.2rem; }
h3 { display: flex; align-items: center; gap: 0.75rem; margin: 1.25rem 0 0.5rem; color: var(--muted); font-size: 0.8rem; }
h3::before, h3::after { content: ""; flex: 1; border-top: 1px solid var(--line); }
a { color: var(--accent); }
code, pre { font: 0.85em ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
summary { color: var(--muted); cursor: pointer; }
nav { display: flex; flex-wrap: wrap; gap: 0.5rem; margin-top: 1rem; }
nav a { padding: 0.2rem 0.8rem; border-radius: 1rem; background: var(--fill); text-decoration: none; }
footer { margin-top: 2.5rem; border-top: 1px solid var(--line); }
.note, .event, article > header { color: var(--muted); font-size: 0.8rem; }
.name { color: oklch(0.42 0.11 var(--hue)); font-size: 0.9375rem; font-weight: 600; }
.page { content-visibility: auto; contain-intrinsic-size: auto 12000px; margin-inline: -0.6rem; }
.page > h3 { margin-inline: 0.6rem; }
article { padding: 0.4rem 0.6rem; overflow: hidden; border-radius: 0.5rem; break-inside: avoid; }
article:target { background: light-dark(#e2f3f0, #173431); }
article > header > * { margin-inline-end: 0.3rem; }
article p, article ul, article ol, article pre, article blockquote { margin: 0; }
.text { width: fit-content; margin-right: auto; white-space: pre-wrap; }
.text > * + :is(p, ul, ol, pre, blockquote) { margin-top: 0.4rem; }
.text :is(code, pre) { padding: 0.1rem 0.3rem; border-radius: 0.3rem; background: var(--fill); white-space: pre-wrap; }
.text pre { padding: 0.5rem 0.7rem; }
.text blockquote, .quote { padding-inline-start: 0.7rem; border-inline-start: 3px solid var(--line); }
article .quote { display: block; margin: 0.2rem 0; overflow: hidden; border-color: var(--accent); color: var(--muted);
  font-size: 0.85rem; text-decoration: none; text-overflow: ellipsis; white-space: nowrap; }
.quote .name { font-size: inherit; }
.event { font-size: 0.875rem; font-style: italic; }
.pinned { color: var(--accent); font-weight: 600; }
article .chip { display: inline-block; margin: 0.25rem 0.3rem 0 0; padding: 0.1rem 0.6rem; border-radius: 0.8rem;
  background: var(--fill); font-size: 0.85rem; }
@media (prefers-color-scheme: dark) { .name { color: oklch(0.82 0.1 var(--hue)); } }
@media print { .page { content-visibility: visible; } }
${HUES}
`;
