// @ts-check

/**
 * Tell the server one cookie's value, or "" if there is none.
 * @param {{data: string, setStateValue: (name: string, value: string) => void}} component
 */
export default function ({ data: name, setStateValue }) {
  const own = document.cookie.split("; ").find((pair) => pair.startsWith(`${name}=`));
  setStateValue("token", own?.slice(name.length + 1) ?? "");
}
