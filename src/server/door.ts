import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { WebSocketServer } from 'ws';
import { LoreloomError, messageOf, systemCode } from '../errors';
import type { Gateway } from '../gateway/gateway';
import type { Limits } from '../sharing/protocol';
import { answerRequest, isForSharing, isFromBrowser } from './requests';
import type { ServedStory } from './served-story';

/** PEM text. With `ca`, every client must show a certificate that it signed. */
export interface ServerTls {
  cert: string;
  key: string;
  ca?: string;
}

export interface DoorOptions {
  host: string;
  port: number;
  tls?: ServerTls;
  /** No token but the owner's opens it. */
  isOwners: boolean;
  gateway?: Gateway;
}

export interface Door {
  address: AddressInfo;
  /** Stops listening, and drops whoever has not become a client. Resolves when the clients have gone too. */
  close(): Promise<void>;
}

export async function openDoor(
  served: ServedStory,
  { host, port, tls, isOwners, gateway }: DoorOptions,
): Promise<Door> {
  const { limits } = served;
  const server = httpServer(limits, tls);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: limits.messageBytes });
  // Room beyond the limit, so that a client who is turned away hears why and the owner can still revoke.
  server.maxConnections = 2 * limits.connections;
  server.setTimeout(limits.unauthenticatedMs);
  const answer = (request: IncomingMessage, response: ServerResponse, awaitsLeave = false) => {
    if (gateway && !isForSharing(request)) return void gateway.answer(request, response);
    if (awaitsLeave) response.writeContinue();
    limitTime(request, response, limits.unauthenticatedMs);
    void answerRequest(served, request, response, isOwners);
  };
  server.on('request', answer);
  // The gateway asks for a body only once it means to read it.
  server.on('checkContinue', (request, response) => answer(request, response, true));
  server.on('upgrade', (request, stream, head) => {
    if (!isFromBrowser(request)) {
      return sockets.handleUpgrade(request, stream, head, (socket) =>
        served.receive(socket, stream, isOwners),
      );
    }
    stream.on('error', () => stream.destroy());
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });
  const connections = new Set<Socket>();
  server.on('connection', (socket) => connections.add(socket.on('close', () => connections.delete(socket))));

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw listenError(error, host, port);
  }
  return {
    address: server.address() as AddressInfo,
    async close() {
      server.close();
      await new Promise((resolve) => sockets.close(resolve));
      for (const socket of connections) socket.destroy();
    },
  };
}

function limitTime(request: IncomingMessage, response: ServerResponse, ms: number): void {
  const timer = setTimeout(() => request.complete || request.socket.destroy(), ms).unref();
  response.once('close', () => clearTimeout(timer));
}

function httpServer({ unauthenticatedMs }: Limits, tls: ServerTls | undefined): Server {
  const timeouts = {
    headersTimeout: unauthenticatedMs,
    // One limit for all would cut an upload short, so each request has its own.
    requestTimeout: 0,
    connectionsCheckingInterval: Math.ceil(unauthenticatedMs / 10),
  };
  if (!tls) return createServer(timeouts);
  try {
    const requestCert = tls.ca !== undefined;
    return createSecureServer({ ...timeouts, ...tls, requestCert, handshakeTimeout: unauthenticatedMs });
  } catch (error) {
    throw new LoreloomError(
      'invalid',
      `The certificate and its key cannot be used (${messageOf(error)}). Give a matching pair of PEM files.`,
    );
  }
}

function listenError(error: unknown, host: string, port: number): LoreloomError {
  const message =
    systemCode(error) === 'EADDRINUSE'
      ? `Port ${port} is in use by another program. Close that, or choose another port.`
      : `Could not listen on ${host}, port ${port} (${messageOf(error)}). Choose another host or port.`;
  return new LoreloomError('unavailable', message, { cause: error });
}
