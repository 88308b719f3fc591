/**
 * Numbering, resending and resuming as plain steps, with no network, thread or clock. Internal: it
 * is public only so that the simulation can drive it.
 */
@NullMarked
package dev.outcry.client.session;

import org.jspecify.annotations.NullMarked;
