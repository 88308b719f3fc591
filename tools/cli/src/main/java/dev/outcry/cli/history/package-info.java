/** The commands that read an exchange's history: its lists, and an account's statement. */
@NullMarked
package dev.outcry.cli.history;

import org.jspecify.annotations.NullMarked;
