//! The three forms of [`Errors`]: text, RFC 9457 and Django REST Framework's.

use std::fmt;

use serde_json::{Map, Value, json};

use super::{Errors, Fault};

const WHOLE_OBJECT: &str = "non_field_errors";

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, fault) in self.iter().enumerate() {
            write!(f, "{}{fault}", if index == 0 { "" } else { "\n" })?;
        }
        if self.truncated {
            f.write_str("\nThere are more faults than these.")?;
        }
        Ok(())
    }
}

impl Errors {
    /// The body of an `application/problem+json` reply (RFC 9457).
    ///
    /// ```
    /// let errors = specwire_runtime::from_str::<Vec<u8>>("[300]").unwrap_err();
    /// let problem = errors.to_problem_details();
    /// assert_eq!(problem["status"], 422);
    /// assert_eq!(problem["errors"][0]["pointer"], "/0");
    /// assert_eq!(problem["errors"][0]["code"], "max_value");
    /// assert_eq!(problem["errors"][0]["limit"], 255);
    /// ```
    pub fn to_problem_details(&self) -> Value {
        let status = self.status();
        let title = match status {
            400 => "Bad Request",
            413 => "Content Too Large",
            415 => "Unsupported Media Type",
            _ => "Unprocessable Content",
        };
        let detail = match (&self[..], self.truncated) {
            ([only], false) if only.pointer.is_empty() => only.message.to_string(),
            ([_], false) => "The request has 1 fault.".to_owned(),
            (all, false) => format!("The request has {} faults.", all.len()),
            (all, true) => format!("The request has more than {} faults.", all.len()),
        };
        let errors: Vec<Value> = self.iter().map(problem_entry).collect();
        json!({ "type": "about:blank", "title": title, "status": status, "detail": detail, "errors": errors })
    }

    /// Messages nested as the document is, the way Django REST Framework replies.
    ///
    /// ```
    /// let errors = specwire_runtime::from_str::<Vec<bool>>("[true, 1]").unwrap_err();
    /// assert_eq!(errors.to_drf().to_string(), r#"{"1":["Expected a boolean."]}"#);
    /// ```
    pub fn to_drf(&self) -> Value {
        let mut root = Value::Object(Map::new());
        for fault in self {
            let mut node = fault.keys().fold(&mut root, |node, key| child(node, &key));
            if fault.whole_object {
                node = child(node, WHOLE_OBJECT);
            }
            while node.is_object() {
                node = child(node, WHOLE_OBJECT);
            }
            match node {
                Value::Array(messages) => messages.push(fault.message().into()),
                empty => *empty = json!([fault.message()]),
            }
        }
        root
    }
}

fn problem_entry(fault: &Fault) -> Value {
    let mut entry =
        json!({ "pointer": fault.pointer, "code": fault.code.as_str(), "detail": fault.message });
    if let Some(limit) = fault.limit() {
        entry["limit"] = limit.clone();
    }
    if let Some((line, column)) = fault.position() {
        entry["line"] = line.into();
        entry["column"] = column.into();
    }
    entry
}

/// Steps into a node. Messages that the node had itself move out of the way.
fn child<'a>(node: &'a mut Value, key: &str) -> &'a mut Value {
    if node.is_array() {
        *node = json!({ WHOLE_OBJECT: node.take() });
    }
    &mut node[key]
}
