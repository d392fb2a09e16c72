// Streamlit calls a component again with every new scene. This keeps one element through that.

/** @import { Order } from "./drop.js" */

/**
 * @typedef {object} Component
 * @property {{scene: string, options: string}} data
 * @property {ParentNode} parentElement
 * @property {(name: string, order: Order) => void} setTriggerValue
 */

/**
 * @template Shown
 * @typedef {{send: (order: Order) => void, show: (sent: Shown) => void, close: () => void}} Mount
 */

/**
 * @template Shown
 * @param {new (parent: ParentNode, sent: Shown) => Mount<Shown>} Kind
 */
export function componentOf(Kind) {
  /** @type {WeakMap<ParentNode, {mount: Mount<Shown>, shown: string}>} */
  const mounted = new WeakMap();
  return (
    /** @type {Component} */ { data: { scene, options }, parentElement, setTriggerValue },
  ) => {
    const [known, shown] = [mounted.get(parentElement), scene + options];
    const sent = () => ({ ...JSON.parse(scene), ...JSON.parse(options) });
    const mount = known?.mount ?? new Kind(parentElement, sent());
    if (known && known.shown !== shown) mount.show(sent());
    mount.send = (order) => setTriggerValue("order", order);
    mounted.set(parentElement, { mount, shown });
    return () => {
      mounted.delete(parentElement);
      mount.close();
    };
  };
}
