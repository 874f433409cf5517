const HEADER_END = '\r\n\r\n';
/** Unanchored, so that the rest of a message whose length was wrong does not hide the next header. */
const LENGTH_FIELD = /Content-Length: *(\d+) *(?:\r\n|$)/gi;
/** Far above any real request; waiting for more would swallow all that follow. */
const LONGEST_MESSAGE_BYTES = 2 ** 27;
const LONGEST_HEADER_BYTES = 1024;

/**
 * Cuts a byte stream into the protocol's messages. Unlike the protocol library's reader, it finds the next
 * message after a broken one.
 */
export class MessageReader {
  private chunks: Buffer[] = [];
  private buffered = 0;
  /** Of the body that is awaited. */
  private length?: number;

  constructor(
    private readonly onMessage: (message: object) => void,
    private readonly onProblem: (problem: string) => void,
  ) {}

  push(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    if (this.buffered < (this.length ?? 0)) return;
    const rest = this.consume(Buffer.concat(this.chunks));
    this.chunks = [rest];
    this.buffered = rest.length;
  }

  /** Returns the bytes that are not yet a whole header or body. */
  private consume(bytes: Buffer): Buffer {
    for (;;) {
      if (this.length === undefined) {
        const end = bytes.indexOf(HEADER_END);
        if (end < 0) return bytes.subarray(-LONGEST_HEADER_BYTES);
        this.length = this.lengthIn(bytes.toString('latin1', 0, end));
        bytes = bytes.subarray(end + HEADER_END.length);
      } else {
        if (bytes.length < this.length) return bytes;
        // A length that was too great has taken in the next header, so a bad body is searched again.
        if (this.deliver(bytes.toString('utf8', 0, this.length))) bytes = bytes.subarray(this.length);
        this.length = undefined;
      }
    }
  }

  private lengthIn(header: string): number | undefined {
    const length = Number([...header.matchAll(LENGTH_FIELD)].at(-1)?.[1]);
    if (length <= LONGEST_MESSAGE_BYTES) return length;
    this.onProblem('its header has no usable Content-Length');
    return undefined;
  }

  private deliver(body: string): boolean {
    let message: unknown;
    try {
      message = JSON.parse(body);
    } catch {
      message = undefined;
    }
    if (typeof message !== 'object' || message === null) {
      this.onProblem('it is not a JSON object');
      return false;
    }
    this.onMessage(message);
    return true;
  }
}
