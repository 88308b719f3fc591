/** A server's HTTP port: health checks, metrics, and whatever else is added to it. */
@NullMarked
package dev.outcry.server.http;

import org.jspecify.annotations.NullMarked;
