/** Which node owns each partition, and which stands by for it. */
@NullMarked
package dev.outcry.journal.ownership;

import org.jspecify.annotations.NullMarked;
