// The timeline as a Streamlit component.

import { componentOf } from "./mounting.js";
import { Timeline } from "./timeline.js";

export default componentOf(Timeline);
