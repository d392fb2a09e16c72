// The timeline as a Streamlit component, which is called again with every new scene.

import { Timeline } from "./timeline.js";
/** @import { Order } from "./drop.js" */

/** @type {WeakMap<ParentNode, {timeline: Timeline, shown: string}>} */
const mounted = new WeakMap();

/**
 * @param {{
 *   data: {scene: string, options: string},
 *   parentElement: ParentNode,
 *   setTriggerValue: (name: string, order: Order) => void,
 * }} component
 */
export default function ({ data: { scene, options }, parentElement, setTriggerValue }) {
  const [known, shown] = [mounted.get(parentElement), scene + options];
  const sent = () => ({ ...JSON.parse(scene), ...JSON.parse(options) });
  const timeline = known?.timeline ?? new Timeline(parentElement, sent());
  if (known && known.shown !== shown) timeline.show(sent());
  timeline.send = (order) => setTriggerValue("order", order);
  mounted.set(parentElement, { timeline, shown });
  return () => {
    mounted.delete(parentElement);
    timeline.close();
  };
}
