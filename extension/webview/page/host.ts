// A page's way to its panel, and through that to its machine.
import '@vscode/codicons/dist/codicon.css';
import './theme.css';
import { useEffect, useRef } from 'preact/hooks';
import type { CustomRequests } from '../../../adapter/protocol';
import type { PageMessage, PanelMessage } from '../messages';

declare function acquireVsCodeApi(): { postMessage(message: PageMessage): void };

type Refresh = (running: boolean) => Promise<void>;

const panel = acquireVsCodeApi();
const calls = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
const noticeListeners = new Map<string, (body: never) => void>();
let nextId = 0;

/** Runs one of the panel's own actions. */
export function act<Result>(name: string, args: unknown): Promise<Result> {
  const id = nextId++;
  panel.postMessage({ kind: 'call', id, name, args });
  return new Promise((resolve, reject) => calls.set(id, { resolve, reject }));
}

/** Rejects with a message that is meant for the user. */
export function request<Name extends keyof CustomRequests>(
  name: Name,
  args: CustomRequests[Name]['arguments'],
): Promise<CustomRequests[Name]['response']> {
  return act(name, args);
}

export function useNotice<Body>(name: string, listener: (body: Body) => void): void {
  noticeListeners.set(name, listener);
}

/** For the page's root. `refresh` is called when the machine changes, and while it runs, if the page is visible. */
export function useRefresh(refresh: Refresh): void {
  const latest = useRef(refresh);
  latest.current = refresh;
  useEffect(() => {
    const done = (): void => panel.postMessage({ kind: 'refreshed' });
    window.addEventListener('message', ({ data }: MessageEvent<PanelMessage>) => {
      if (data.kind === 'refresh') latest.current(data.running).then(done, done);
      else if (data.kind === 'notice') noticeListeners.get(data.name)?.(data.body as never);
      else if (data.kind === 'answer') {
        if (data.error === undefined) calls.get(data.id)?.resolve(data.result);
        else calls.get(data.id)?.reject(new Error(data.error));
        calls.delete(data.id);
      }
    });
    panel.postMessage({ kind: 'ready' });
  }, []);
}
