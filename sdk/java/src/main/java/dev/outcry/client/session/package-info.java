/**
 * The order stream's numbering, resending and resuming, with no network, thread or clock. Internal:
 * it is public only so that the simulation can drive it.
 */
@NullMarked
package dev.outcry.client.session;

import org.jspecify.annotations.NullMarked;
