package dev.outcry.gateway.access;

import com.google.common.collect.Sets;
import dev.outcry.v1.KeyRole;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Which roles may call each method. A method that is not named here is denied to all. */
final class Permissions {
  /** These serve load balancers and generic tools, and reveal nothing about the market. */
  private static final Set<String> KEYLESS =
      Set.of(
          "grpc.health.v1.Health/Check",
          "grpc.health.v1.Health/Watch",
          "grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
          "grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo");

  private static final Map<String, Set<KeyRole>> ROLES = new HashMap<>();

  static {
    var operator = EnumSet.of(KeyRole.KEY_ROLE_OPERATOR);
    var trading = EnumSet.of(KeyRole.KEY_ROLE_OPERATOR, KeyRole.KEY_ROLE_TRADER);
    var treasury = EnumSet.of(KeyRole.KEY_ROLE_OPERATOR, KeyRole.KEY_ROLE_TREASURY);
    var anyRole = EnumSet.range(KeyRole.KEY_ROLE_MARKET_DATA, KeyRole.KEY_ROLE_TREASURY);
    grant(anyRole, "AccessService", "GetCaller");
    grant(anyRole, "AdminService", "GetClusterStatus");
    grant(
        anyRole,
        "MarketDataService",
        "ListAssets",
        "ListInstruments",
        "GetInstrument",
        "GetQuote",
        "GetDepth",
        "GetVolume",
        "EstimateImpact",
        "ListCandles",
        "ListTrades",
        "StreamDepth",
        "StreamQueue",
        "StreamTrades",
        "StreamStatus");
    grant(
        trading,
        "TradingService",
        "StreamOrders",
        "Submit",
        "CancelAll",
        "GetOrder",
        "ListOpenOrders",
        "ListPositions");
    grant(
        operator,
        "AdminService",
        "PutAsset",
        "PutInstrument",
        "DelistInstrument",
        "ListRestingOrders",
        "SetAccountLimits",
        "SetAccountFees",
        "SetAccountSuspended",
        "DrainNode");
    grant(Sets.union(trading, treasury), "TradingService", "GetBalances");
    grant(treasury, "TreasuryService", "SubmitMovement", "Reconcile");
    grant(anyRole, "HistoryService", "ListTradeHistory", "ListCandleHistory");
    grant(trading, "HistoryService", "GetOrderHistory", "ListOrderHistory", "ListFills");
    grant(Sets.union(trading, treasury), "HistoryService", "ListLedgerEntries");
  }

  private Permissions() {}

  private static void grant(Set<KeyRole> roles, String service, String... methods) {
    for (String method : methods) {
      ROLES.put("outcry.v1." + service + "/" + method, roles);
    }
  }

  static boolean needsNoKey(String fullMethodName) {
    return KEYLESS.contains(fullMethodName);
  }

  static boolean allows(KeyRole role, String fullMethodName) {
    return ROLES.getOrDefault(fullMethodName, Set.of()).contains(role);
  }
}
