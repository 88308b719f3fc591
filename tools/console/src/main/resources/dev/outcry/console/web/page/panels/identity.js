// Who is at the screen: the key, its role, and the account that it trades for.
import { call, hasKey, setKey } from "../data/server.js";
import { words } from "../data/words.js";
import { byId, element, show } from "../dom.js";

const ACCOUNT = "outcry.account";
const dialog = byId("sign-in", HTMLDialogElement);
const keyField = byId("key", HTMLInputElement);
const keyButton = byId("key-button");
const accountField = byId("account", HTMLInputElement);

/** @type {Caller | undefined} set once the gateway has accepted this page's key, or lack of one */
let caller;
let account = "";

export function mayTrade() {
  return caller?.role === "KEY_ROLE_TRADER" || caller?.role === "KEY_ROLE_OPERATOR";
}

/** Such a key may also read any account's balances. */
export function mayMoveMoney() {
  return caller?.role === "KEY_ROLE_TREASURY" || caller?.role === "KEY_ROLE_OPERATOR";
}

function mayNameAccount() {
  return mayTrade() || mayMoveMoney();
}

/** Returns what the account field shows, even while it is being typed. Orders go to this. */
export function typedAccount() {
  return mayNameAccount() ? accountField.value.trim() : "";
}

/** Returns the account to follow, which changes once the user leaves the field. */
export function chosenAccount() {
  return account;
}

export function whyNoAccount() {
  if (!caller) return keyButton.hidden ? "Not connected." : "Sign in to trade.";
  return mayTrade() ? "Name an account to trade." : "This key may not trade.";
}

/**
 * Asks what the key may do.
 * @param {AbortSignal} stop
 */
export async function identify(stop) {
  const answer = await call("caller");
  stop.throwIfAborted();
  if (!caller) {
    accountField.value ||= sessionStorage.getItem(ACCOUNT) ?? answer.accounts[0] ?? "me";
    caller = answer;
    account = accountField.value = typedAccount();
    accountField.disabled = !mayNameAccount();
    byId("accounts").replaceChildren(
      ...caller.accounts.map((value) => Object.assign(element("option"), { value })),
    );
    keyButton.hidden = !hasKey();
    show(keyButton, `Sign out (${words(caller.role, "KEY_ROLE")})`);
    dialog.close();
  }
  return answer;
}

/**
 * Opens the sign-in dialog, and returns true. A page that has been used is reloaded instead, so
 * that nothing on it reaches the next person. The new page is refused too, and then asks.
 * @param {string} why the gateway refused
 */
export function askForKey(why) {
  if (caller) {
    location.reload();
    return false;
  }
  show(byId("key-reason"), hasKey() ? [why, "alert"] : ["This exchange needs a key.", "dim"]);
  show(keyButton, "Sign in");
  keyButton.hidden = false;
  accountField.disabled = true;
  if (!dialog.open) dialog.showModal();
  return true;
}

/** @param {() => void} listener hears that the key or the chosen account has changed */
export function onIdentityChange(listener) {
  byId("key-form").addEventListener("submit", (event) => {
    event.preventDefault();
    setKey(keyField.value.trim());
    keyField.value = "";
    sessionStorage.removeItem(ACCOUNT);
    listener();
  });
  const choose = () => {
    if (typedAccount() === account) return;
    account = typedAccount();
    sessionStorage.setItem(ACCOUNT, account);
    listener();
  };
  accountField.addEventListener("blur", choose);
  accountField.addEventListener("change", () => {
    choose();
    accountField.blur();
  });
}

/** @param {() => void} listener */
export function onAccountTyped(listener) {
  accountField.addEventListener("input", listener);
}

// Enter leaves the field even if the name is unchanged, or the next order's keys would extend the name.
accountField.addEventListener("keydown", ({ key }) => key === "Enter" && accountField.blur());
dialog.addEventListener("close", () => {
  keyField.value = "";
});
keyButton.addEventListener("click", () => {
  if (!caller) return dialog.showModal();
  sessionStorage.clear();
  location.reload();
});
