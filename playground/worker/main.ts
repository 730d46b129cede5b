// A worker's real script. Some libraries make an Error as they load, and for its stack a debugger has the
// engine parse every function on it again. This import keeps the whole bundle from being one of those.
import("./jobs.js").catch(reportError);
