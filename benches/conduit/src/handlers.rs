//! One method for each operation.

use specwire_runtime::Fault;
use specwire_runtime::server::{Failure, Refusal};

use crate::api::*;
use crate::{App, db};

/// The value in an `Option`, or else the request is refused with 404.
fn found<T>(option: Option<T>) -> Result<T, Refusal> {
    option.ok_or_else(Refusal::not_found)
}

fn not_yours() -> Failure {
    Refusal::forbidden().because(Fault::invalid("This is someone else's.")).into()
}

impl UserAndAuthenticationApi for App {
    async fn login(&self, request: Login) -> Result<LoginReply, Failure> {
        let Some(user) = db::user_by_email(&self.pool, &request.body.user.email).await? else {
            return Ok(LoginReply::Unauthorized);
        };
        let (password, hash) = (request.body.user.password.clone(), user.password.clone());
        match tokio::task::spawn_blocking(move || password_auth::verify_password(password, &hash))
            .await?
        {
            Ok(()) => Ok(LoginReply::Ok(request.write(&user)?)),
            Err(password_auth::VerifyError::PasswordInvalid) => Ok(LoginReply::Unauthorized),
            Err(damaged) => Err(damaged.into()),
        }
    }

    async fn create_user(&self, request: CreateUser) -> Result<CreateUserReply, Failure> {
        let mut db = self.pool.begin().await?;
        let columns = request.read(self, &mut db).await?.into_changeset();
        let user = db::add_user(&mut db, columns).await?;
        db.commit().await?;
        Ok(CreateUserReply::Created(request.write(&user)?))
    }

    async fn get_current_user(
        &self,
        request: GetCurrentUser,
        user: db::User,
    ) -> Result<GetCurrentUserReply, Failure> {
        Ok(GetCurrentUserReply::Ok(request.write(&user)?))
    }

    async fn update_current_user(
        &self,
        request: UpdateCurrentUser,
        mut user: db::User,
    ) -> Result<UpdateCurrentUserReply, Failure> {
        let mut db = self.pool.begin().await?;
        request.read(self, &mut db, &user).await?.apply(&mut user);
        db::save_user(&mut db, &user).await?;
        db.commit().await?;
        Ok(UpdateCurrentUserReply::Ok(request.write(&user)?))
    }
}

impl ProfileApi for App {
    async fn get_profile_by_username(
        &self,
        request: GetProfileByUsername,
        user: Option<db::User>,
    ) -> Result<GetProfileByUsernameReply, Failure> {
        let profile = found(db::profile(&self.pool, user.map(|own| own.id), &request.path.username).await?
        )?;
        Ok(GetProfileByUsernameReply::Ok(request.write(&profile)?))
    }

    async fn follow_user_by_username(
        &self,
        request: FollowUserByUsername,
        user: db::User,
    ) -> Result<FollowUserByUsernameReply, Failure> {
        let profile = found(db::set_following(&self.pool, user.id, &request.path.username, true).await?
        )?;
        Ok(FollowUserByUsernameReply::Ok(request.write(&profile)?))
    }

    async fn unfollow_user_by_username(
        &self,
        request: UnfollowUserByUsername,
        user: db::User,
    ) -> Result<UnfollowUserByUsernameReply, Failure> {
        let profile = found(db::set_following(&self.pool, user.id, &request.path.username, false).await?
        )?;
        Ok(UnfollowUserByUsernameReply::Ok(request.write(&profile)?))
    }
}

impl ArticlesApi for App {
    async fn get_articles_feed(
        &self,
        request: GetArticlesFeed,
        user: db::User,
    ) -> Result<GetArticlesFeedReply, Failure> {
        let query = &request.query;
        let filter =
            db::Filter { viewer: Some(user.id), only_followed: true, ..db::Filter::default() };
        let (limit, offset) = (query.limit, query.offset.unwrap_or(0));
        let articles = db::articles(&self.pool, &filter, limit, offset).await?;
        let articles_count = db::count_articles(&self.pool, &filter).await?;
        Ok(GetArticlesFeedReply::Ok(
            request.write(MultipleArticlesResponseOf { articles, articles_count })?,
        ))
    }

    async fn get_articles(
        &self,
        request: GetArticles,
        user: Option<db::User>,
    ) -> Result<GetArticlesReply, Failure> {
        let query = &request.query;
        let filter = db::Filter {
            viewer: user.map(|own| own.id),
            tag: query.tag.as_deref(),
            author: query.author.as_deref(),
            favorited_by: query.favorited.as_deref(),
            ..db::Filter::default()
        };
        let (limit, offset) = (query.limit, query.offset.unwrap_or(0));
        let articles = db::articles(&self.pool, &filter, limit, offset).await?;
        let articles_count = db::count_articles(&self.pool, &filter).await?;
        Ok(GetArticlesReply::Ok(
            request.write(MultipleArticlesResponseOf { articles, articles_count })?,
        ))
    }

    async fn create_article(
        &self,
        request: CreateArticle,
        user: db::User,
    ) -> Result<CreateArticleReply, Failure> {
        let columns = request.read()?.into_changeset();
        let article = db::add_article(&self.pool, user.id, columns).await?;
        Ok(CreateArticleReply::Created(request.write(&article)?))
    }

    async fn get_article(
        &self,
        request: GetArticle,
        user: Option<db::User>,
    ) -> Result<GetArticleReply, Failure> {
        let article = found(db::article(&self.pool, user.map(|own| own.id), &request.path.slug).await?
        )?;
        Ok(GetArticleReply::Ok(request.write(&article)?))
    }

    async fn update_article(
        &self,
        request: UpdateArticleOperation,
        user: db::User,
    ) -> Result<UpdateArticleReply, Failure> {
        let mut article = found(db::article(&self.pool, Some(user.id), &request.path.slug).await?
        )?;
        if article.author.user_id != user.id {
            return Err(not_yours());
        }
        request.read(&article)?.apply(&mut article);
        db::save_article(&self.pool, &mut article).await?;
        Ok(UpdateArticleReply::Ok(request.write(&article)?))
    }

    async fn delete_article(
        &self,
        request: DeleteArticle,
        user: db::User,
    ) -> Result<DeleteArticleReply, Failure> {
        let article = found(db::article(&self.pool, Some(user.id), &request.path.slug).await?
        )?;
        if article.author.user_id != user.id {
            return Err(not_yours());
        }
        db::delete_article(&self.pool, article.id).await?;
        Ok(DeleteArticleReply::NoContent)
    }
}

impl CommentsApi for App {
    async fn get_article_comments(
        &self,
        request: GetArticleComments,
        user: Option<db::User>,
    ) -> Result<GetArticleCommentsReply, Failure> {
        let viewer = user.map(|own| own.id);
        let article = found(db::article(&self.pool, viewer, &request.path.slug).await?
        )?;
        Ok(GetArticleCommentsReply::Ok(
            request.write(db::comments(&self.pool, viewer, article.id, None).await?)?,
        ))
    }

    async fn create_article_comment(
        &self,
        request: CreateArticleComment,
        user: db::User,
    ) -> Result<CreateArticleCommentReply, Failure> {
        let article = found(db::article(&self.pool, None, &request.path.slug).await?
        )?;
        let comment =
            db::add_comment(&self.pool, user.id, article.id, &request.body.comment.body).await?;
        Ok(CreateArticleCommentReply::Ok(request.write(&comment)?))
    }

    async fn delete_article_comment(
        &self,
        request: DeleteArticleComment,
        user: db::User,
    ) -> Result<DeleteArticleCommentReply, Failure> {
        let was_there =
            db::delete_comment(&self.pool, user.id, &request.path.slug, request.path.id).await?;
        Ok(found(was_there.then_some(DeleteArticleCommentReply::NoContent)
        )?)
    }
}

impl FavoritesApi for App {
    async fn create_article_favorite(
        &self,
        request: CreateArticleFavorite,
        user: db::User,
    ) -> Result<CreateArticleFavoriteReply, Failure> {
        let article = found(db::set_favorite(&self.pool, user.id, &request.path.slug, true).await?
        )?;
        Ok(CreateArticleFavoriteReply::Ok(request.write(&article)?))
    }

    async fn delete_article_favorite(
        &self,
        request: DeleteArticleFavorite,
        user: db::User,
    ) -> Result<DeleteArticleFavoriteReply, Failure> {
        let article = found(db::set_favorite(&self.pool, user.id, &request.path.slug, false).await?
        )?;
        Ok(DeleteArticleFavoriteReply::Ok(request.write(&article)?))
    }
}

impl TagsApi for App {
    async fn get_tags(&self, _: GetTags) -> Result<GetTagsReply, Failure> {
        Ok(GetTagsReply::Ok(TagsResponse::new(db::tags(&self.pool).await?)))
    }
}
