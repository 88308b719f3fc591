/** Serves a matcher's latest events straight to gateways. */
@NullMarked
package dev.outcry.matcher.link;

import org.jspecify.annotations.NullMarked;
