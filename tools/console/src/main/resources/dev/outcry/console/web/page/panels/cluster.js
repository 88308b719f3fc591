// The nodes, and whether every partition can trade.
import { call } from "../data/server.js";
import { reason, words } from "../data/words.js";
import { byId, show, table } from "../dom.js";

/** Each node publishes its status every two seconds. */
const SILENT_MS = 5000;

/** @param {NodeStatus} node */
const isSilent = (node) => Number(node.silentMs) >= SILENT_MS;
/** @param {NodeStatus} node */
const owned = (node) => node.partitions.filter(({ duty }) => duty === "DUTY_OWNER");

export async function loadCluster() {
  const { partitions, nodes } = await call("cluster");
  const trading = countTrading(nodes);
  const state = `${trading} of ${partitions} partitions trading`;
  const faults = nodes.flatMap((node) => node.partitions.map(({ fault }) => fault));
  showCluster(
    nodes,
    [state, trading === partitions ? "hint" : "hint alert"],
    [...new Set(faults)].join(" ").trim(),
  );
}

/** @param {unknown} error */
export function showClusterFailure(error) {
  showCluster([], "", `Unknown: ${reason(error)}`);
}

/**
 * @param {NodeStatus[]} nodes
 * @param {Cell} state
 * @param {string} note
 */
function showCluster(nodes, state, note) {
  show(byId("cluster-state"), state);
  show(byId("cluster-note"), note);
  table("nodes", nodes, (node) => `${node.role} ${node.name}`, cells);
}

/** @param {NodeStatus[]} nodes */
function countTrading(nodes) {
  /** @param {string} role */
  const servedBy = (role) =>
    new Set(
      nodes
        .filter((node) => node.role === role && !isSilent(node))
        .flatMap(owned)
        .filter(({ fault }) => !fault)
        .map(({ partition }) => partition),
    );
  const sequenced = servedBy("NODE_ROLE_SEQUENCER");
  return [...servedBy("NODE_ROLE_MATCHER")].filter((partition) => sequenced.has(partition)).length;
}

/**
 * @param {NodeStatus} node
 * @returns {Cell[]}
 */
function cells(node) {
  const trouble = isSilent(node) ? "silent" : node.ready ? "" : "not ready";
  const lag = node.partitions.reduce((sum, partition) => sum + BigInt(partition.lag), 0n);
  return [
    [words(node.role, "NODE_ROLE"), trouble ? "alert" : ""],
    [node.name, "dim"],
    node.role === "NODE_ROLE_GATEWAY" ? "–" : String(owned(node).length),
    trouble ? [trouble, "alert"] : [String(lag), ""],
  ];
}
