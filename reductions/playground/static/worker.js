// Runs the Python package. The page ends this worker to stop it, so it keeps nothing of value.
import createPyodideModule from "./libraries/pyodide/pyodide.asm.js";
import { loadPyodide } from "./libraries/pyodide/pyodide.js";

const SIGALRM = 14;
const TICK_IN_MILLISECONDS = 50;

/** @param {string} name */
async function bytesOf(name) {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name} is missing from the site`);
  return response.arrayBuffer();
}

// Python looks at this buffer as it runs. A shared one would need special headers, and a timer
// cannot fire while Python is busy, so it reads the clock itself.
function ticks() {
  let next = 0;
  let looks = 0;
  return {
    get 0() {
      if (++looks % 64 || performance.now() < next) return 0;
      next = performance.now() + TICK_IN_MILLISECONDS;
      return SIGALRM;
    },
    set 0(_) {},
  };
}

async function start() {
  const [python, packages, task] = await Promise.all([
    loadPyodide({
      indexURL: new URL("libraries/pyodide/", import.meta.url).href,
      createPyodideModule,
      env: { PYTHONHASHSEED: "0" },
    }),
    bytesOf("packages.zip"),
    bytesOf("task.zip"),
  ]);
  const extractDir = python.runPython("import sysconfig; sysconfig.get_path('purelib')");
  python.unpackArchive(packages, "zip", { extractDir });
  python.unpackArchive(task, "zip");
  python.pyimport("flowrobust.base.launch").collect_less_often();
  const { answer } = python.pyimport("reductions.playground.requests");
  python.setInterruptBuffer(/** @type {any} */ (ticks()));
  return answer;
}

const started = start();
const fail = (/** @type {unknown} */ error) => postMessage({ fatal: String(error) });
started.then(() => postMessage({ ready: true }), fail);

addEventListener("message", async ({ data }) => {
  try {
    (await started)(JSON.stringify(data), (/** @type {string} */ news) => postMessage(JSON.parse(news)));
    postMessage({ done: true });
  } catch (error) {
    fail(error);
  }
});
