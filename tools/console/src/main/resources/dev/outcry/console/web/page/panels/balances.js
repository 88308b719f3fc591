// The account's money. An exchange that has none shows no such panel.
/** @import { Holdings } from "../data/holdings.js" */
import { amount } from "../data/numbers.js";
import { byId, show, table } from "../dom.js";
import { mayMoveMoney, mayTrade, whyNoAccount } from "./identity.js";
import { anyFunded } from "./instruments.js";

/** @param {Holdings} holdings */
export function showBalances(holdings) {
  const { list = [], warning } = holdings.balances;
  const isTreasury = mayMoveMoney() && !mayTrade();
  byId("balances-panel").hidden = !anyFunded() && !list.length && !isTreasury;
  table(
    "balances",
    list,
    ({ asset }) => asset,
    ({ asset, free, held }) => [asset, amount(free), [amount(held), held === "0" ? "dim" : "held"]],
  );
  byId("balances").classList.toggle("outdated", warning !== "");
  show(byId("balances-note"), note(holdings));
}

/** @param {Holdings} holdings */
function note({ account, balances: { list, warning } }) {
  if (!account) return mayMoveMoney() ? "Name an account." : whyNoAccount();
  if (warning || list?.length) return warning;
  return mayMoveMoney() ? "No money. Try: outcry deposit ACCOUNT ASSET AMOUNT --id ID" : "No money";
}
