/**
 * Runs an exchange inside a test or another program. Start with {@link dev.outcry.server.Exchange}.
 * The packages below this one are internal, and may change in any release.
 */
@NullMarked
package dev.outcry.server;

import org.jspecify.annotations.NullMarked;
