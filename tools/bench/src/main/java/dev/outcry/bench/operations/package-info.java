/** What the book, the codecs and the matcher's state machine cost alone, with no Kafka. */
@NullMarked
package dev.outcry.bench.operations;

import org.jspecify.annotations.NullMarked;
