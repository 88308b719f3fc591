/** Which partition each symbol lives on. */
@NullMarked
package dev.outcry.journal.directory;

import org.jspecify.annotations.NullMarked;
