/** The topics and their formats, and the interfaces through which every role reaches Kafka. */
@NullMarked
package dev.outcry.journal;

import org.jspecify.annotations.NullMarked;
