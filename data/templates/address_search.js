"use strict";

// Finds sites by their labels, step for step as src/sites/search does, and touches nothing of a page.
// Given the rows of data/report/address_words.csv, it returns the class of an index.
function addressSearch(rows) {
  const fitNames = ["exact", "same", "id", "part", "other_unit", "slip"];
  const [exact, same, byId, part, otherUnit, slip] = fitNames.keys();
  const [sameWord, begun, oneSlip, twoSlips] = [0, 1, 2, 3];
  const [longestQuery, widestRange, mostSlips] = [200, 100, 3];

  const letters = new Map();
  const senses = new Map();
  const noSense = () => ({ kind: "word", inFull: [], alike: [] });
  const plainWord = noSense();
  const senseOf = (word) => senses.get(word) ?? plainWord;
  for (const { kind, word, also } of rows) {
    if (kind === "letter" || kind === "silent") {
      also.forEach((other) => letters.set(other, word));
      continue;
    }
    for (const spelling of [...also, word]) {
      const sense = senses.get(spelling) ?? noSense();
      if (kind !== "word") sense.kind = kind;
      if (spelling !== word) sense.inFull.push(word);
      sense.alike.push(...also, word);
      senses.set(spelling, sense);
    }
  }

  const lower = (text) => text.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
  const hasDigit = (word) => /\d/.test(word);
  const isNumbering = (token) => hasDigit(token) && !/^\d+(st|nd|rd|th)$/.test(token);
  const isStreetNumber = (token) => isNumbering(token) && /^\d{1,9}(?!\d)/.test(token);
  const isOneLetter = (token) => /^[a-z]$/.test(token);

  function tokensOf(text) {
    const folded = lower(text.replace(/[^A-Za-z0-9 ]/g, (character) => letters.get(character) ?? character))
      .replace(/[\u0300-\u036f]/g, "").replace(/[\u0080-\u00bf\u2000-\u206f\ufeff]/g, " ");
    const tokens = [];
    for (const [, between, word] of folded.matchAll(/([^a-z0-9\u0080-\uffff]*)([a-z0-9\u0080-\uffff]+)/g)) {
      const before = between.replace(/[^/-]/g, "").slice(-1) || " ";
      const joined = /^(\d+)([a-z]{3,})$/.exec(word); // "12Main" has lost its space
      tokens.push({ text: joined ? joined[1] : word, before });
      if (joined) tokens.push({ text: joined[2], before: " " });
    }
    return tokens;
  }

  function addUnit(address, token) {
    address.unit += (address.unit ? " " : "") + token.replace(/^([u0](?=\d))+/, "");
  }

  // Takes out the run of numbers that starts here, up to its last that can be a number in the street.
  function takeNumbers(tokens, start, address) {
    let end = start;
    for (let i = start; i < tokens.length && (i === start || isNumbering(tokens[i].text)); i++) {
      if (isStreetNumber(tokens[i].text)) end = i + 1;
    }
    if (end === start) return;
    const isRange = end > start + 1 && tokens[end - 1].before === "-" && isStreetNumber(tokens[end - 2].text);
    const first = end - (isRange ? 2 : 1);
    tokens.slice(start, first).forEach((token) => addUnit(address, token.text));
    address.number = parseInt(tokens[first].text, 10);
    address.last = parseInt(tokens[end - 1].text, 10);
    address.suffix = tokens.slice(first, end).map((token) => token.text.replace(/^\d+/, "")).join("");
    if (end < tokens.length && isOneLetter(tokens[end].text) && (tokens[end].before !== " " || end + 1 < tokens.length)) {
      address.suffix += tokens[end++].text;
    }
    tokens.splice(start, end - start);
  }

  function parse(text, anywhere) {
    const address = { unit: "", number: -1, last: -1, suffix: "", words: [] };
    const tokens = tokensOf(text);
    for (let i = 0; i + 1 < tokens.length; i++) {
      const next = tokens[i + 1].text;
      if (senseOf(tokens[i].text).kind === "unit" && (isNumbering(next) || isOneLetter(next))) {
        addUnit(address, next);
        tokens.splice(i--, 2);
      }
    }
    for (let i = 0; i < tokens.length && address.number < 0 && (i === 0 || anywhere); i++) {
      if (isNumbering(tokens[i].text) || (isOneLetter(tokens[i].text) && tokens[i + 1]?.before === "/")) {
        takeNumbers(tokens, i, address);
      }
    }
    address.words = tokens.map((token) => token.text);
    return address;
  }

  // Whether so many letters added, dropped, changed or swapped with the next turn one word into the other.
  function isWithin(a, b, slips) {
    if (Math.abs(a.length - b.length) > slips) return false;
    let i = 0;
    while (i < a.length && a[i] === b[i]) i++;
    if (i === a.length || i === b.length) return true;
    if (slips === 0) return false;
    const after = (inA, inB) => isWithin(a.slice(i + inA), b.slice(i + inB), slips - 1);
    return after(1, 1) || after(1, 0) || after(0, 1) || (a[i] === b[i + 1] && a[i + 1] === b[i] && after(2, 2));
  }

  function numbersOf({ number, last }) {
    const numbers = new Set([number, last]);
    for (let n = number; n < last && last - number <= widestRange; n += 2) numbers.add(n);
    return number < 0 ? [] : numbers;
  }

  const isJoined = (whole, first, second) =>
    whole.length === first.length + second.length && whole.startsWith(first) && whole.endsWith(second);

  // How the words that were typed lie along a label's; null if they do not.
  function align({ address, guessing, fits, isType }, words) {
    const typed = address.words;
    let [slips, doubts, at] = [0, 0, 0];
    let isNamed = false; // or only a kind of street has been found, as in "St Gerard's Way" for any Street
    for (let i = 0; i < typed.length; i++) {
      isNamed ||= i > 0 && (!isType[i - 1] || doubts === 0);
      let next = at;
      while (next < words.length && !fits[i].has(words[next])) next++;
      if (guessing && at < words.length && i + 1 < typed.length && isJoined(words[at], typed[i], typed[i + 1])) {
        at++;
        i++;
      } else if (guessing && at + 1 < words.length && isJoined(typed[i], words[at], words[at + 1])) {
        at += 2;
      } else if (next < words.length) {
        const fit = fits[i].get(words[next]);
        doubts += next - at + (fit === begun);
        slips += Math.max(0, fit - begun);
        at = next + 1;
        continue;
      } else if (!guessing || !isNamed) {
        return null;
      } else if (isType[i]) { // the wrong kind of street
        doubts++;
      } else if (at === words.length || (i > 1 && isType[i - 1] && !/^\d/.test(typed[i]))) {
        i = typed.length; // a town or postcode that the label lacks
      } else {
        return null;
      }
      slips++;
    }
    doubts += senseOf(words[at]).kind === "direction";
    return slips <= mostSlips ? { slips, doubts, left: words.length - at } : null;
  }

  const byRank = (a, b) => a.fit - b.fit || a.costs[0] - b.costs[0] || a.costs[1] - b.costs[1] ||
    a.costs[2] - b.costs[2] || a.costs[3] - b.costs[3];
  const byText = (a, b) => a.length - b.length || (a > b) - (a < b);

  function list(map, key, index) {
    if (!map.has(key)) map.set(key, []);
    map.get(key).push(index);
  }

  return class {
    #labels;
    #ids;
    #addresses = null;
    #byWord = new Map();
    #byNumber = new Map();
    #byId = new Map();
    #spellings = []; // an abbreviation is also here in full

    // There is an id for each label, or there are none. They are indexed at the first search.
    constructor(labels, ids = []) {
      this.#labels = labels;
      this.#ids = ids;
    }

    // Gives {matches: [{index, fit}], total, certain}, the best first. Only if `certain` may it be taken unasked.
    find(typed, most = Infinity) {
      const text = typed.trim();
      const found = text && text.length <= longestQuery ? this.#matches(text) : [];
      found.sort((a, b) => {
        const [one, other] = [this.#addresses[a.index], this.#addresses[b.index]];
        return byRank(a, b) || one.number - other.number || byText(one.suffix, other.suffix) ||
          byText(one.unit, other.unit) || a.index - b.index;
      });
      const [first, second] = found;
      const standsAlone = found.length === 1 || (found.length > 1 && first.fit !== byId && second.fit !== first.fit);
      return {
        matches: found.slice(0, most).map(({ index, fit }) => ({ index, fit: fitNames[fit] })),
        total: found.length,
        certain: standsAlone && first.fit <= part && first.costs[1] === 0,
      };
    }

    #build() {
      this.#addresses = this.#labels.map((label) => parse(label.slice(0, longestQuery), true));
      this.#addresses.forEach((address, index) => {
        for (const word of address.words) list(this.#byWord, word, index);
        for (const number of numbersOf(address)) list(this.#byNumber, number, index);
      });
      this.#ids.forEach((id, index) => list(this.#byId, id, index));
      for (const word of this.#byWord.keys()) {
        if (!hasDigit(word)) this.#spellings.push([word, word]);
        for (const full of senseOf(word).inFull) this.#spellings.push([full, word]);
      }
    }

    // The words that one which was typed may be.
    #fits(typed, isLast, guessing) {
      const fits = new Map([typed, ...senseOf(typed).alike].map((word) => [word, sameWord]));
      const note = (word, fit) => fits.set(word, Math.min(fit, fits.get(word) ?? fit));
      const maySlip = guessing && typed.length >= 3 && !hasDigit(typed);
      for (const [spelling, word] of isLast || maySlip ? this.#spellings : []) {
        if (isLast && spelling.startsWith(typed)) note(word, begun);
        else if (maySlip && spelling.length >= 4 && isWithin(typed, spelling, 1)) note(word, oneSlip);
        else if (maySlip && spelling.length >= 8 && isWithin(typed, spelling, 2)) note(word, twoSlips);
      }
      return fits;
    }

    #matches(text) {
      if (!this.#addresses) this.#build();
      const found = new Map((this.#byId.get(text) ?? []).map((index) => [index, { fit: byId, costs: [0, 0, 0, 0], index }]));
      const [usual, other] = [parse(text, false), parse(text, true)];
      this.#gather(usual, false, text, found);
      if (other.number !== usual.number) this.#gather(other, false, text, found);
      // A guess keeps to any number that was typed, wherever it stands.
      if (![...found.values()].some((match) => match.fit <= part)) this.#gather(other, true, text, found);
      return [...found.values()];
    }

    // Tries the labels that have the number, or without one those that have the first word.
    #gather(address, guessing, text, found) {
      const { words, number, last } = address;
      const fits = words.map((word, i) => this.#fits(word, i + 1 === words.length, guessing));
      const query = { address, guessing, fits, isType: words.map((word) => senseOf(word).kind === "type") };
      const [lists, keys] = number >= 0 ? [this.#byNumber, new Set([number, last])] : [this.#byWord, fits[0]?.keys() ?? []];
      for (const key of keys) {
        for (const index of lists.get(key) ?? []) {
          const match = this.#rank(query, index, text);
          if (match && (!found.has(index) || byRank(match, found.get(index)) < 0)) found.set(index, match);
        }
      }
    }

    #rank(query, index, text) {
      const [own, typed, label] = [this.#addresses[index], query.address, this.#labels[index]];
      const along = align(query, own.words);
      if (!along) return null;
      const lacksNumber = typed.number < 0 && own.number >= 0;
      const differences = typed.number < 0 && !typed.unit ? 0 : (own.unit !== typed.unit) + (own.suffix !== typed.suffix) +
        2 * (own.number !== typed.number || own.last !== typed.last);
      const costs = [along.slips, along.doubts + (lacksNumber || typed.words.length === 0), differences, along.left];
      if (along.slips > 0) return { fit: slip, costs, index };
      if (differences > 0) return { fit: otherUnit, costs, index };
      if (along.left > 0 || along.doubts > 0 || lacksNumber) return { fit: part, costs, index };
      if (lower(label) === lower(text)) return { fit: exact, costs: [0, 0, Number(label !== text), 0], index };
      return { fit: same, costs, index };
    }
  };
}
