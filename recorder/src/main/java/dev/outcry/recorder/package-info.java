/** The recorder, which replays the command log into the history database. */
@NullMarked
package dev.outcry.recorder;

import org.jspecify.annotations.NullMarked;
