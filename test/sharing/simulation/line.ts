import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** One peer's way to a loopback server. It can delay what it carries, and be cut, which loses what is under way. */
export class Line {
  delayMs = 0;
  private isCut = false;
  private sockets = new Set();
  private server = createServer({ noDelay: true }, (near) => this.carry(near));

  constructor(private port) {}

  async open() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return `ws://127.0.0.1:${this.server.address().port}`;
  }

  cut() {
    this.isCut = true;
    for (const socket of this.sockets) socket.destroy();
  }

  mend() {
    this.isCut = false;
  }

  close() {
    this.cut();
    this.server.close();
  }

  private carry(near) {
    if (this.isCut) return near.destroy();
    const far = connect({ port: this.port, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      this.sockets.add(from);
      let queue = Promise.resolve();
      const later = (send) => {
        const due = this.delayMs > 0 && new Promise((resolve) => setTimeout(resolve, this.delayMs));
        queue = queue.then(() => due).then(send);
      };
      from.on('data', (data) => later(() => to.destroyed || to.write(data)));
      from.on('error', () => to.destroy());
      from.on('close', () => {
        this.sockets.delete(from);
        later(() => to.end());
      });
    }
  }
}
