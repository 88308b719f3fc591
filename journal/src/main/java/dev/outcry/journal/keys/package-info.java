/** The API keys, which are stored only as hashes. */
@NullMarked
package dev.outcry.journal.keys;

import org.jspecify.annotations.NullMarked;
