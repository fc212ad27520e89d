//! The shop on SeaORM.

#[path = "../../../generated/databases/sea_orm.rs"]
mod api;

use api::{ProductInputHooks, ProductSerializer};
use product::{ActiveModel, Column, Entity, Model as Product};
use sea_orm::prelude::*;
use sea_orm::{Database, DatabaseTransaction, QuerySelect, TransactionTrait, Unchanged};
use specwire_runtime::HookError;

#[derive(Debug, Clone, Copy, PartialEq, Eq, DeriveValueType)]
pub struct ProductId(i64);
specwire_runtime::converts!(ProductId(i64));

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumIter, DeriveActiveEnum)]
#[sea_orm(rs_type = "String", db_type = "Text", rename_all = "snake_case")]
pub enum Status {
    Draft,
    Live,
}

pub mod product {
    use sea_orm::entity::prelude::*;

    #[derive(Debug, Clone, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "products")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: super::ProductId,
        pub name: String,
        pub status: super::Status,
        pub price: Decimal,
        pub stock: i32,
        pub released: DateTimeUtc,
        pub successor: Option<super::ProductId>,
        pub details: Json,
    }

    #[derive(Debug, Clone, Copy, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

struct App;

impl ProductInputHooks for App {
    async fn taken_name(
        &self,
        db: &mut DatabaseTransaction,
        names: &[String],
    ) -> Result<Vec<String>, HookError> {
        let rows = Entity::find().filter(Column::Name.is_in(names));
        Ok(rows.select_only().column(Column::Name).into_tuple().all(db).await?)
    }
}

async fn load(db: &impl ConnectionTrait, id: i64) -> Result<Product, HookError> {
    Ok(Entity::find_by_id(ProductId(id)).one(db).await?.ok_or("there is no such product")?)
}

struct Shop(DatabaseConnection);

impl databases::Shop for Shop {
    async fn post(&mut self, json: &[u8]) -> Result<i64, HookError> {
        let mut transaction = self.0.begin().await?;
        let creation = ProductSerializer::new(&App).read_create(&mut transaction, json).await?;
        let product = creation.into_changeset::<ActiveModel>().insert(&transaction).await?;
        transaction.commit().await?;

        Ok(product.id.0)
    }

    async fn get(&mut self, id: i64) -> Result<String, HookError> {
        Ok(ProductSerializer::new(&App).to_string(load(&self.0, id).await?)?)
    }

    async fn patch(&mut self, id: i64, json: &[u8]) -> Result<(), HookError> {
        let (serializer, mut transaction) = (ProductSerializer::new(&App), self.0.begin().await?);
        let changed: ActiveModel = match serializer.read_patch(&mut transaction, json).await? {
            Some(patch) => patch.into_changeset(),
            None => {
                let mut product = load(&transaction, id).await?;
                let update = serializer.read_update(&mut transaction, &product, json).await?;
                update.apply_with_changeset(&mut product)
            }
        };
        ActiveModel { id: Unchanged(ProductId(id)), ..changed }.update(&transaction).await?;
        Ok(transaction.commit().await?)
    }
}

#[tokio::test]
async fn rows_are_created_read_and_patched() {
    let db = Database::connect("sqlite::memory:").await.unwrap();
    // On SQLite, this library has a decimal as a float.
    db.execute_unprepared(&databases::TABLE.replace("price TEXT", "price REAL")).await.unwrap();
    databases::create_read_and_patch(Shop(db)).await;
}
