// What all of Surgeboard's scripts share. It loads first, and the others add to `Surgeboard`.
window.Surgeboard = (() => {
  "use strict";

  // A new element. Its text enters as textContent, so users' text is never read as markup.
  function el(tag, className, text) {
    const node = document.createElement(tag);
    node.className = className || "";
    if (text !== undefined) node.textContent = text;
    return node;
  }

  const $ = (id) => document.getElementById(id);

  // Fills the named gaps in a sentence that the server has translated.
  const fill = (sentence, values) => sentence.replace(/\{(\w+)\}/g, (_gap, name) => values[name]);

  const accessCode = () => new URLSearchParams(location.search).get("code");

  // One request with the page's own code and language: a POST if it has a body. Gives the response.
  function fetchApi(path, { body, query, timeoutMs }) {
    const options = { headers: { Authorization: `Bearer ${accessCode()}` }, signal: AbortSignal.timeout(timeoutMs) };
    if (body) Object.assign(options, { method: "POST", body: JSON.stringify(body) });
    const parameters = new URLSearchParams({ language: document.documentElement.lang, ...query });
    return fetch(`/api/${path}?${parameters}`, options);
  }

  return { el, $, fill, accessCode, fetchApi };
})();
