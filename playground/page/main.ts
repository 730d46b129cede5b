// The page's entry. The first worker loads while the editors are set up, and not after them.
import { startSpareWorker } from "./workers.js";

void startSpareWorker().then(() => import("./app.js"));
