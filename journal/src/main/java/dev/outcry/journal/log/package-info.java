/** The fenced logs: how commands and events are appended, and which records count. */
@NullMarked
package dev.outcry.journal.log;

import org.jspecify.annotations.NullMarked;
