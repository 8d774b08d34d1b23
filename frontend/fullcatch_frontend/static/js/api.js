// Requests to the server. A failure throws an Error whose message is fit to show.

export const CSRF = { "X-CSRF-Token": document.querySelector("meta[name=csrf-token]").content };

export async function send(method, url, body, headers = {}) {
  const json = body !== undefined && !(body instanceof FormData);
  let response;
  try {
    response = await fetch(url, {
      method,
      // An error then names a setting by its label, and not its key.
      headers: { ...CSRF, Prefer: "labels", ...headers, ...(json && { "Content-Type": "application/json" }) },
      body: json ? JSON.stringify(body) : body,
    });
  } catch {
    throw new Error("The server cannot be reached. Nothing that you typed is lost: check that it is running, then try again.");
  }
  if (!response.ok) {
    const fault = await response.json().catch(() => ({}));
    const message = fault.detail ?? `The server failed (status ${response.status}). Try again, and look at its log if it persists.`;
    throw Object.assign(new Error(message), { status: response.status });
  }
  return response;
}

export async function api(method, path, body, headers) {
  const response = await send(method, `/api/v1${path}`, body, headers);
  return response.status === 204 ? null : response.json();
}
