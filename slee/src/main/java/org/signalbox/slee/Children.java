package org.signalbox.slee;

import java.util.AbstractCollection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.slee.ChildRelation;
import javax.slee.CreateException;
import javax.slee.SbbLocalObject;
import javax.slee.TransactionRolledbackLocalException;
import org.jspecify.annotations.Nullable;

/** The children of one entity in one relation. Removing an element removes the entity. */
@SuppressWarnings({"rawtypes", "unchecked"}) // ChildRelation is older than generics.
final class Children extends AbstractCollection implements ChildRelation {
    private final SbbEntity parent;
    private final AbstractMethod.Children relation;
    private final Map<Object, SbbEntity> entities = new LinkedHashMap<>();

    Children(SbbEntity parent, AbstractMethod.Children relation) {
        this.parent = parent;
        this.relation = relation;
    }

    @Override
    public SbbLocalObject create() throws CreateException {
        ActiveService service = parent.pool.service;
        service.router.loop.checkCurrent();
        if (parent.isRemoved() || service.isStopped()) {
            throw new CreateException("the parent has been removed");
        }
        Object key = new Object();
        SbbEntity child =
                new SbbEntity(service.pool(relation.sbb()), parent, relation.priority(), () -> entities.remove(key));
        try {
            child.create(0);
        } catch (SbbFailure e) {
            if (e.reason() instanceof CreateException refusal) {
                throw refusal;
            }
            throw new TransactionRolledbackLocalException(relation.sbb() + " threw", e.reason());
        }
        if (!child.isRemoved()) {
            entities.put(key, child);
        }
        return child.localObject();
    }

    void removeEntities() {
        List.copyOf(entities.values()).forEach(SbbEntity::remove);
    }

    @Override
    public int size() {
        return entities.size();
    }

    @Override
    public Iterator<SbbLocalObject> iterator() {
        parent.pool.service.router.loop.checkCurrent();
        Iterator<SbbEntity> snapshot = List.copyOf(entities.values()).iterator();
        return new Iterator<>() {
            private @Nullable SbbEntity last;

            @Override
            public boolean hasNext() {
                return snapshot.hasNext();
            }

            @Override
            public SbbLocalObject next() {
                last = snapshot.next();
                return last.localObject();
            }

            @Override
            public void remove() {
                if (last == null) {
                    throw new IllegalStateException("there is no current child");
                }
                last.remove();
                last = null;
            }
        };
    }
}
