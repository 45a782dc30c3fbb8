package dev.egaa.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.sqlite.BusyHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteDataSource;

/** A data folder that this process has to itself until it closes it or dies. */
final class SqliteFolder implements AutoCloseable {
    private final Path folder;
    private final FileChannel lock;

    SqliteFolder(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        lock = FileChannel.open(folder.resolve("egaa.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!tryLock()) {
            lock.close();
            throw new IllegalStateException("Another egaa process is using the data folder " + folder
                    + ". Stop it, set egaa.data-dir to another folder, or use PostgreSQL to run several nodes.");
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    /** Returns an unpooled source of connections whose commits survive a power cut. */
    DataSource connections() {
        var config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setTransactionMode(SQLiteConfig.TransactionMode.IMMEDIATE);
        config.enforceForeignKeys(true);
        config.setBusyTimeout(30_000);
        config.setJournalSizeLimit(64 << 20);
        config.setGetGeneratedKeys(false);
        var source = new SQLiteDataSource(config) {
            @Override
            public SQLiteConnection getConnection(String user, String password) throws SQLException {
                SQLiteConnection connection = super.getConnection(user, password);
                BusyHandler.setHandler(connection, new BriefWaits());
                return connection;
            }
        };
        source.setUrl("jdbc:sqlite:" + folder.resolve("egaa.db"));
        return source;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    /** Waits for the write lock. SQLite's own handler sleeps for up to 100 ms, where a commit takes about one. */
    private static final class BriefWaits extends BusyHandler {
        private static final long PATIENCE = TimeUnit.SECONDS.toNanos(30);

        private long began;

        @Override
        protected int callback(int earlierCalls) {
            if (earlierCalls == 0) {
                began = System.nanoTime();
            }
            LockSupport.parkNanos(earlierCalls < 200 ? 150_000 : 1_000_000);
            return System.nanoTime() - began < PATIENCE ? 1 : 0;
        }
    }
}
