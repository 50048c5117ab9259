const bare = (text) => text.normalize("NFKD").replace(/[\p{M}\u0640]/gu, "").toLowerCase().trim();
const sections = [...document.querySelectorAll("section")].map((s) => [s, bare(s.querySelector("h2").textContent)]);
document.getElementById("find").addEventListener("input", (event) => {
  const wanted = bare(event.target.value);
  for (const [section, words] of sections) section.hidden = !words.includes(wanted);
});
