package dev.outcry.matcher.link;

import io.grpc.ServerCredentials;

/**
 * Where a matcher serves its events.
 *
 * @param port 0 picks a free one
 * @param advertisedHost the name by which gateways reach it
 * @param toGateways the mutual TLS that gateways must speak, if any
 */
public record LinkSettings(
    String host, int port, String advertisedHost, ServerCredentials toGateways) {}
