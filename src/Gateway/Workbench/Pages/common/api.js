// Every figure on a page comes through here, from the same routes as any client's.

const guard = { 'X-Workbench': '1' };
const unreachable = 'The server does not answer. Check that it is running, and your connection to it.';

let signedOut = () => {};

export function whenSignedOut(react) {
  signedOut = react;
}

/** A template whose values are escaped as parts of an address. */
export const path = (parts, ...values) => String.raw({ raw: parts }, ...values.map(encodeURIComponent));

function refusal(status, text) {
  if (status === 401) signedOut();
  let detail;
  try {
    detail = JSON.parse(text).detail;
  } catch {
    // A proxy's error page has no detail.
  }
  return Object.assign(new Error(detail ?? `The server answered with status ${status}. Try again shortly.`), { status });
}

async function text(url, options) {
  const response = await fetch(url, { cache: 'no-store', ...options }).catch(() => {
    throw new Error(unreachable);
  });
  // Kept as it is, a byte order mark too, since a model is published byte for byte.
  const body = new TextDecoder('utf-8', { ignoreBOM: true }).decode(await response.arrayBuffer());
  if (!response.ok) throw refusal(response.status, body);
  return body;
}

/** A string is sent as it is, and anything else as JSON. */
async function send(method, url, body, headers) {
  const reply = await text(url, { method, headers: { ...guard, 'Content-Type': 'application/json', ...headers }, body: typeof body === 'string' ? body : JSON.stringify(body) });
  return reply === '' ? null : JSON.parse(reply);
}

/** Only XMLHttpRequest reports the progress of an upload. */
const upload = (name, file, progressed) => new Promise((resolve, reject) => {
  const request = new XMLHttpRequest();
  request.open('PUT', path`/v1/datasets/${name}`);
  Object.entries({ ...guard, 'Content-Type': 'application/octet-stream' }).forEach(header => request.setRequestHeader(...header));
  request.upload.onprogress = event => progressed(event.loaded / event.total);
  request.onload = () => (request.status === 201 ? resolve() : reject(refusal(request.status, request.responseText)));
  request.onerror = () => reject(new Error(`The upload was cut short. ${unreachable}`));
  request.send(file);
});

export const api = { text, send, upload, get: async url => JSON.parse(await text(url)) };

export const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

/** Follows a job to its end, through a short outage, or until the page is left. */
export async function follow(id, signal, changed) {
  for (let round = 0, faults = 0; ; round++) {
    signal.throwIfAborted();
    try {
      const job = await api.get(path`/v1/jobs/${id}`);
      changed(job);
      if (job.endedAt) return job;
      faults = 0;
    } catch (fault) {
      if (fault.status < 500 || ++faults > 5) throw fault;
    }
    await pause(Math.min(100 + 50 * round, 1000));
  }
}
