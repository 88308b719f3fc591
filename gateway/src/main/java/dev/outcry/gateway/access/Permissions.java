package dev.outcry.gateway.access;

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
    grant(KeyRole.KEY_ROLE_MARKET_DATA, "AccessService", "GetCaller");
    grant(KeyRole.KEY_ROLE_MARKET_DATA, "AdminService", "GetClusterStatus");
    grant(
        KeyRole.KEY_ROLE_MARKET_DATA,
        "MarketDataService",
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
        KeyRole.KEY_ROLE_TRADER,
        "TradingService",
        "StreamOrders",
        "Submit",
        "CancelAll",
        "GetOrder",
        "ListOpenOrders",
        "ListPositions");
    grant(
        KeyRole.KEY_ROLE_OPERATOR,
        "AdminService",
        "PutInstrument",
        "DelistInstrument",
        "ListRestingOrders",
        "SetAccountLimits",
        "SetAccountSuspended");
  }

  private Permissions() {}

  private static void grant(KeyRole least, String service, String... methods) {
    for (String method : methods) {
      ROLES.put(
          "outcry.v1." + service + "/" + method, EnumSet.range(least, KeyRole.KEY_ROLE_OPERATOR));
    }
  }

  static boolean needsNoKey(String fullMethodName) {
    return KEYLESS.contains(fullMethodName);
  }

  static boolean allows(KeyRole role, String fullMethodName) {
    return ROLES.getOrDefault(fullMethodName, Set.of()).contains(role);
  }
}
