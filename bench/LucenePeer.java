import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogByteSizeMergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SimpleCollector;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.QueryBuilder;

/**
 * Lucene as a peer; bench/peer.h gives the commands. The index has one segment and no norms, and is
 * mapped into memory. Searches do no scoring and use no query cache.
 */
public final class LucenePeer {
  private static final Analyzer ANALYZER = new Analyzer() {
    @Override
    protected TokenStreamComponents createComponents(String field) {
      Tokenizer words = CharTokenizer.fromTokenCharPredicate(Character::isLetterOrDigit);
      return new TokenStreamComponents(words, new ASCIIFoldingFilter(new LowerCaseFilter(words)));
    }
  };

  /** Keeps every matching document. In one segment their numbers are the rows'. */
  private static final class Rows extends SimpleCollector {
    int[] rows = new int[1 << 16];
    int size;

    @Override
    public void collect(int document) {
      if (size == rows.length) rows = Arrays.copyOf(rows, size * 2);
      rows[size++] = document;
    }

    @Override
    public ScoreMode scoreMode() {
      return ScoreMode.COMPLETE_NO_SCORES;
    }
  }

  public static void main(String[] arguments) throws IOException {
    try (Directory directory = new MMapDirectory(Path.of(arguments[2]))) {
      if (arguments[0].equals("build")) {
        build(directory, Path.of(arguments[1]));
      } else {
        query(directory, Files.readAllLines(Path.of(arguments[1])));
      }
    }
  }

  private static void build(Directory directory, Path rows) throws IOException {
    FieldType withoutNorms = new FieldType(TextField.TYPE_STORED);
    withoutNorms.setOmitNorms(true);
    Field[] fields = {
      new StoredField("video", ""), new StoredField("start", ""), new StoredField("end", ""),
      new Field("text", "", withoutNorms)
    };
    // This merge policy keeps the documents in order.
    IndexWriterConfig config = new IndexWriterConfig(ANALYZER)
        .setRAMBufferSizeMB(256)
        .setUseCompoundFile(false)
        .setMergePolicy(new LogByteSizeMergePolicy());
    long start = System.nanoTime();
    try (IndexWriter writer = new IndexWriter(directory, config);
        BufferedReader reader = Files.newBufferedReader(rows)) {
      for (String line; (line = reader.readLine()) != null; ) {
        String[] values = line.split("\t", fields.length);
        for (int i = 0; i < fields.length; i++) fields[i].setStringValue(values[i]);
        writer.addDocument(Arrays.asList(fields));
      }
      writer.commit();
      System.out.println((System.nanoTime() - start) / 1e9);
      writer.forceMerge(1);
    }
  }

  private static Query phrase(String text) {
    Query query = new QueryBuilder(ANALYZER).createPhraseQuery("text", text);
    return query == null ? new MatchNoDocsQuery() : query;
  }

  private static void query(Directory directory, List<String> phrases) throws IOException {
    try (DirectoryReader reader = DirectoryReader.open(directory);
        PrintWriter out = new PrintWriter(System.out)) {
      IndexSearcher searcher = new IndexSearcher(reader);
      searcher.setQueryCache(null);
      int half = phrases.size() / 2;
      Rows found = new Rows();
      // The compiler needs a few rounds.
      for (int round = 0; round < 2; round++) {
        for (String text : phrases.subList(0, half)) measure(searcher, text, found);
      }
      for (String text : phrases.subList(half, phrases.size())) {
        StringBuilder line = new StringBuilder(measure(searcher, text, found));
        for (int i = 0; i < found.size; i++) line.append(' ').append(found.rows[i]);
        out.println(line);
      }
    }
  }

  private static String measure(IndexSearcher searcher, String text, Rows found) throws IOException {
    long start = System.nanoTime();
    searcher.count(phrase(text));
    long counted = System.nanoTime();
    found.size = 0;
    searcher.search(phrase(text), found);
    List<Document> shown = new ArrayList<>();
    for (int i = 0; i < Math.min(found.size, 10); i++) shown.add(searcher.doc(found.rows[i]));
    long done = System.nanoTime();
    return (counted - start) / 1e3 + " " + (done - counted) / 1e3;
  }
}
