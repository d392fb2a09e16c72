// @ts-check

const TAB = "alp_tab";
const IN_USE = "alp_tab_in_use";

/**
 * Name this tab. Its storage outlasts a reload, but a duplicate gets a copy of it. So a page marks
 * the name as in use until it is left, and one that finds the mark takes a new name.
 * @returns {{tab: string, parent: string}}
 */
function nameTab() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const fresh = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  try {
    const parent = sessionStorage.getItem(TAB) ?? "";
    const tab = parent && !sessionStorage.getItem(IN_USE) ? parent : fresh;
    const mark = () => sessionStorage.setItem(IN_USE, "yes");
    sessionStorage.setItem(TAB, tab);
    mark();
    addEventListener("pageshow", mark);
    addEventListener("pagehide", () => sessionStorage.removeItem(IN_USE));
    return { tab, parent };
  } catch {
    return { tab: fresh, parent: "" }; // storage is turned off
  }
}

/**
 * Tell the server one cookie's value, or "" if there is none, and which tab this is.
 * @param {{data: string, setStateValue: (name: string, value: object) => void}} component
 */
export default function ({ data: name, setStateValue }) {
  const own = document.cookie.split("; ").find((pair) => pair.startsWith(`${name}=`));
  // A page that has lost its server is asked again, and must give the same answer.
  const page = /** @type {{alpTab?: object}} */ (globalThis);
  page.alpTab ??= nameTab();
  setStateValue("names", { ...page.alpTab, visitor: own?.slice(name.length + 1) ?? "" });
}
