// The page on which a trainee joins a class.
Surgeboard.joinPage = (words) => {
  "use strict";
  const { $, fill, accessCode } = Surgeboard;
  const { api, attempt } = Surgeboard.role;
  const code = accessCode();

  function openDrill(own) {
    location.replace(`/drill?${new URLSearchParams({ code: own, language: document.documentElement.lang })}`);
  }

  // Whoever scans the code again is offered their own attempt. A shared computer can still join anew.
  const earlier = JSON.parse(localStorage.getItem(code));
  if (earlier) {
    $("earlier").hidden = false;
    $("join").className = "";
    $("resume").textContent = fill(words.resume, earlier);
    $("resume").onclick = () => openDrill(earlier.code);
  }
  $("form").onsubmit = async (event) => {
    event.preventDefault();
    $("join").disabled = true;
    await attempt(async () => {
      const name = $("name").value;
      const own = (await api("drill", { do: "join", name })).code;
      localStorage.setItem(code, JSON.stringify({ name, code: own }));
      openDrill(own);
    }, true);
    $("join").disabled = false;
  };
};
