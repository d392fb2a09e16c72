// The player as a Streamlit component.

import { componentOf } from "./mounting.js";
import { Player } from "./player.js";

export default componentOf(Player);
