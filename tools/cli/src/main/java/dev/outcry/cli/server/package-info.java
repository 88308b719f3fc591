/** The commands that serve until they are stopped. */
@NullMarked
package dev.outcry.cli.server;

import org.jspecify.annotations.NullMarked;
