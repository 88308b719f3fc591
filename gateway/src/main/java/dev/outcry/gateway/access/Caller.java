package dev.outcry.gateway.access;

import dev.outcry.v1.KeyRole;
import io.grpc.Status;
import java.util.Set;

/**
 * The identity behind a call.
 *
 * @param keyId the owner, in the log, of the caller's streams and idempotency keys
 * @param accounts the accounts that a trader may use
 */
public record Caller(String keyId, KeyRole role, Set<String> accounts) {
  /** Every caller of an exchange that has no keys. */
  public static final Caller ANYONE = new Caller("", KeyRole.KEY_ROLE_OPERATOR, Set.of());

  public boolean isOperator() {
    return role == KeyRole.KEY_ROLE_OPERATOR;
  }

  public boolean maySend(String account, boolean setsPhase) {
    return isOperator() || (!setsPhase && accounts.contains(account));
  }

  /** Throws PERMISSION_DENIED unless the caller may see this account's money. */
  public void requireBalancesOf(String account) {
    if (role != KeyRole.KEY_ROLE_TREASURY) {
      requireAccount(account);
    }
  }

  /** Throws PERMISSION_DENIED unless the caller may see and act for this account. */
  public void requireAccount(String account) {
    if (!isOperator() && !accounts.contains(account)) {
      throw Status.PERMISSION_DENIED
          .withDescription("this API key is not bound to the account '" + account + "'")
          .asRuntimeException();
    }
  }
}
