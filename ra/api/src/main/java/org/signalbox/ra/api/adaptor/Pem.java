package org.signalbox.ra.api.adaptor;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.signalbox.ra.api.settings.SettingException;

/** Reads certificates and keys. A file that will not do gets an {@link IllegalArgumentException} that says why. */
public final class Pem {
    /** The key store lives in memory only, but the JDK wants a password for it. */
    public static final String PASSWORD = "memory";

    private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

    private Pem() {}

    /** Returns a client's context that trusts only the certificates in this file. */
    public static SSLContext trusting(Path file) {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trustManagers(file).getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no TLS", e);
        }
    }

    public static TrustManagerFactory trustManagers(Path file) {
        try {
            KeyStore store = emptyStore();
            for (Certificate certificate : certificates(file)) {
                store.setCertificateEntry("trusted-" + store.size(), certificate);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            return trust;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalArgumentException("expected PEM certificates in " + file, e);
        }
    }

    public static KeyManagerFactory keyManagers(Path certificate, Path keyFile) {
        try {
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(identity(certificate, keyFile), PASSWORD.toCharArray());
            return keys;
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("expected a key that TLS can use in " + keyFile, e);
        }
    }

    /** Blames a setting for what is wrong with the file that it names. */
    public static void check(String key, Runnable reading) {
        try {
            reading.run();
        } catch (IllegalArgumentException e) {
            throw new SettingException(key, String.valueOf(e.getMessage()));
        }
    }

    public static List<Certificate> certificates(Path file) {
        String expectation = "expected PEM certificates in " + file;
        try {
            List<Certificate> chain = List.copyOf(
                    CertificateFactory.getInstance("X.509").generateCertificates(new ByteArrayInputStream(read(file))));
            if (chain.isEmpty()) {
                throw new IllegalArgumentException(expectation);
            }
            return chain;
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException(expectation, e);
        }
    }

    /** Returns a store with the chain and its key, under {@link #PASSWORD}. */
    public static KeyStore identity(Path certificate, Path keyFile) {
        List<Certificate> chain = certificates(certificate);
        Matcher block = KEY.matcher(new String(read(keyFile), StandardCharsets.ISO_8859_1));
        if (!block.find()) {
            throw new IllegalArgumentException(
                    "expected an unencrypted PKCS #8 key in " + keyFile + "; \"openssl pkey\" converts other forms");
        }
        String mismatch = "expected the key of the first certificate in " + certificate;
        try {
            PublicKey open = chain.get(0).getPublicKey();
            PrivateKey key = KeyFactory.getInstance(open.getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(block.group(1))));
            if (!arePair(open, key)) {
                throw new IllegalArgumentException(mismatch);
            }
            KeyStore store = emptyStore();
            store.setKeyEntry("server", key, PASSWORD.toCharArray(), chain.toArray(Certificate[]::new));
            return store;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalArgumentException(mismatch, e);
        }
    }

    private static boolean arePair(PublicKey open, PrivateKey key) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update(open.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(open);
        signature.update(open.getEncoded());
        return signature.verify(signed);
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    private static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new IllegalArgumentException("expected a file that this user can read at " + file, e);
        }
    }
}
