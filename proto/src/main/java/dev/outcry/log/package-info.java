/** Builds and checks the parts of commands that gateways and matchers both handle. */
@NullMarked
package dev.outcry.log;

import org.jspecify.annotations.NullMarked;
