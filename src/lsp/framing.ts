// The protocol's library never finds its place again after a faulty header, so it is shown none.

import { Transform } from 'node:stream';

const HEADER = /content-length: *(\d{1,9}) *\r\n(?:[\w-]+:[^\r\n]*\r\n)*\r\n/i;
const LONGEST_HEADER = 1024;

/** Passes on each message that has a length, and drops whatever lies between them. */
export function wholeMessages(): Transform {
  /** A character for each byte. */
  let unread = '';
  /** The bytes of a body that are yet to pass. */
  let owed = 0;
  return new Transform({
    transform(chunk: Buffer, _, done) {
      for (unread += chunk.toString('latin1'); unread !== '';) {
        if (owed === 0) {
          const header = HEADER.exec(unread);
          if (!header) break;
          owed = Number(header[1]);
          unread = unread.slice(header.index + header[0].length);
          if (owed > 0) this.push(`Content-Length: ${owed}\r\n\r\n`);
        }
        const part = unread.slice(0, owed);
        this.push(part, 'latin1');
        [unread, owed] = [unread.slice(part.length), owed - part.length];
      }
      unread = unread.slice(-LONGEST_HEADER);
      done();
    },
  });
}
