// Lists the sections that hold every word of the query. SECTIONS comes from search/index.js.
const query = document.getElementById("query");
const results = document.getElementById("results");
const article = document.querySelector("article");
const MOST_RESULTS = 30;

function score(section, words) {
  const title = section.title.toLowerCase();
  const text = section.text.toLowerCase();
  if (!words.every((word) => title.includes(word) || text.includes(word))) return 0;
  const points = (word) => 10 * title.includes(word) + Math.min(text.split(word).length - 1, 5);
  const phrase = words.join(" ");
  const bonus = title === phrase ? 100 : 2 * Math.min(text.split(phrase).length - 1, 5);
  return words.reduce((sum, word) => sum + points(word), bonus);
}

function add(tag, text) {
  const element = results.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function search() {
  const words = query.value.toLowerCase().split(/\s+/).filter(Boolean);
  results.hidden = !words.length;
  article.hidden = !results.hidden;
  results.replaceChildren();
  const found = SECTIONS.map((section) => ({ ...section, score: score(section, words) }))
    .filter((section) => section.score)
    .sort((first, second) => second.score - first.score);
  add("h1", found.length ? "Search results" : "Nothing was found");
  for (const section of found.slice(0, MOST_RESULTS)) {
    const link = add("a", section.title === section.page ? section.page : `${section.page}: ${section.title}`);
    link.href = `${document.body.dataset.root}/${section.location}`;
    const start = Math.max(0, section.text.toLowerCase().indexOf(words[0]) - 60);
    add("p", `${start ? "…" : ""}${section.text.slice(start, start + 200)}…`);
  }
}

query.addEventListener("input", search);
// A result on this same page loads nothing, so the page must be shown again.
results.addEventListener("click", (event) => {
  if (event.target.href) {
    results.hidden = true;
    article.hidden = false;
  }
});
