/** Starts and stops the parts of a server process, and decides where they may listen. */
@NullMarked
package dev.outcry.server.process;

import org.jspecify.annotations.NullMarked;
