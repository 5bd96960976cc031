import { findingTests } from './finding.ts';
import { shareScene } from './scene.ts';
import { signingTests } from './signing.ts';
import { trustingTests } from './trusting.ts';

const scene = shareScene('firefox');

findingTests(scene);
signingTests(scene);
trustingTests(scene);
