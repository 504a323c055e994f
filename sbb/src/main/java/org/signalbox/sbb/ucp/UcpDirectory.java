package org.signalbox.sbb.ucp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.signalbox.ra.api.admin.AccountStatus;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.service.AccountDirectory;
import org.signalbox.ra.api.service.Owner;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.ucp.UcpAccount;
import org.signalbox.ra.api.ucp.UcpServer;
import org.signalbox.sms.Address;
import org.signalbox.sms.NumberPattern;

/** The UCP accounts. Where several have an address or a keyword, the first by name gets the message. */
record UcpDirectory(UcpServer server) implements AccountDirectory {
    @Override
    public String kind() {
        return UcpLeg.KIND;
    }

    @Override
    public List<String> names(Documents documents) {
        return List.copyOf(server.accounts().keySet());
    }

    @Override
    public List<Destination> queuesOf(String name) {
        return List.of(UcpLeg.destination(name));
    }

    @Override
    public List<AccountStatus.Bind> binds(String name) {
        return server.sessions(name);
    }

    @Override
    public void unbind(String name) {
        server.logOut(name);
    }

    @Override
    public CompletionStage<Optional<Owner>> ownerOf(Address recipient) {
        // A loop, since every message is asked about.
        for (Map.Entry<String, UcpAccount> account : server.accounts().entrySet()) {
            if (NumberPattern.anyMatches(account.getValue().receives(), recipient.value())) {
                return completedFuture(Optional.of(owner(account)));
            }
        }
        return completedFuture(Optional.empty());
    }

    @Override
    public CompletionStage<Optional<Owner>> ownerOfKeyword(String keyword) {
        return completedFuture(owners(account -> account.keywords().stream()
                        .anyMatch(each -> each.toUpperCase(Locale.ROOT).equals(keyword)))
                .findFirst());
    }

    @Override
    public List<String> sharing(Documents documents, String shortCode) {
        return owners(account -> account.hasKeywordAt(shortCode))
                .map(owner -> owner.account().id())
                .toList();
    }

    private Stream<Owner> owners(Predicate<UcpAccount> wanted) {
        return server.accounts().entrySet().stream()
                .filter(entry -> wanted.test(entry.getValue()))
                .map(UcpDirectory::owner);
    }

    private static Owner owner(Map.Entry<String, UcpAccount> account) {
        return new Owner(UcpLeg.destination(account.getKey()), account.getValue());
    }
}
