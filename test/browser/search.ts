export interface Secret {
  label: string;
  bytes: Buffer;
}

/** Base64 depends on where the bytes start, so each of the three starts gives its own letters. */
function base64Forms(bytes: Buffer, encoding: 'base64' | 'base64url'): string[] {
  return [0, 1, 2].map((skipped) => {
    const rest = bytes.subarray(skipped);
    return rest.subarray(0, rest.length - (rest.length % 3)).toString(encoding);
  });
}

function formsOf(bytes: Buffer): (Buffer | string)[] {
  const hex = bytes.toString('hex');
  return [bytes, hex, hex.toUpperCase(), ...base64Forms(bytes, 'base64'), ...base64Forms(bytes, 'base64url')];
}

function decodedParts(data: Buffer): Buffer[] {
  return (data.toString('latin1').match(/[\w+/-]{16,}/g) ?? []).flatMap((run) =>
    [0, 1, 2, 3].map((skipped) => Buffer.from(run.slice(skipped), 'base64')),
  );
}

/** The labels of the secrets that `data` holds, plain, in hex or in base64, either openly or inside base64. */
export function findSecrets(data: readonly Buffer[], secrets: readonly Secret[]): string[] {
  const all = Buffer.concat([...data, ...data.flatMap(decodedParts)]);
  return secrets.filter(({ bytes }) => formsOf(bytes).some((form) => all.includes(form))).map(({ label }) => label);
}
