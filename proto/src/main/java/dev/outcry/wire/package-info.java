/** What clients and servers must agree on beyond the schemas, such as names and headers. */
@NullMarked
package dev.outcry.wire;

import org.jspecify.annotations.NullMarked;
