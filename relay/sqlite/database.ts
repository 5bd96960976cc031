import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import Database from 'libsql';

const SCHEMA_VERSION = 1;
/** "Cote" in ASCII, in the header field that SQLite keeps for telling whose file this is. */
const APPLICATION_ID = 0x436f7465;

// `tags` repeats what a filter can ask about, so that a mailbox is paged from that one table, already in order.
const SCHEMA = `
  CREATE TABLE events (
    id TEXT NOT NULL UNIQUE,
    pubkey TEXT NOT NULL,
    kind INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    slot TEXT,
    json TEXT NOT NULL
  );
  CREATE INDEX events_by_time ON events (created_at DESC, id, kind);
  CREATE INDEX events_by_author ON events (pubkey, created_at DESC, id, kind);
  CREATE UNIQUE INDEX events_by_slot ON events (slot) WHERE slot IS NOT NULL;
  CREATE TABLE tags (
    tag TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    id TEXT NOT NULL,
    pubkey TEXT NOT NULL,
    kind INTEGER NOT NULL,
    PRIMARY KEY (tag, created_at DESC, id)
  ) WITHOUT ROWID;
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${SCHEMA_VERSION};
`;

const IDENTITY = `
  SELECT application_id AS owner, user_version AS version, (SELECT count(*) FROM sqlite_schema) AS objects
  FROM pragma_application_id, pragma_user_version`;

/** Throws for a file that this release must not write to. */
function hasSchema(path: string): boolean {
  if (!existsSync(path)) return false;
  // Read-only, because closing a writable connection would fold the write-ahead log into the file.
  const database = new Database(`${pathToFileURL(path)}?mode=ro`);
  try {
    const [{ owner, version, objects }] = database.prepare(IDENTITY).all() as [
      { owner: number; version: number; objects: number },
    ];
    if (version === 0 && objects === 0) return false;
    if (owner !== APPLICATION_ID) throw new Error('it is not the database of a Coterie relay');
    if (version > SCHEMA_VERSION) {
      throw new Error(`its schema version ${version} is newer than this release's ${SCHEMA_VERSION}; update Coterie`);
    }
    return true;
  } finally {
    database.close();
  }
}

/** Opens or creates the file. Throws, with the file untouched, if it is another program's or a later release's. */
export function openDatabase(path: string): Database.Database {
  const ready = hasSchema(path);
  const database = new Database(path);
  // FULL syncs the log at each commit; fullfsync makes macOS mean it.
  database.exec(`
    PRAGMA busy_timeout = 1000;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    PRAGMA fullfsync = ON;
    PRAGMA journal_size_limit = ${16 * 1024 * 1024};
  `);
  if (!ready) database.exec(`BEGIN IMMEDIATE; ${SCHEMA} COMMIT;`);
  return database;
}
