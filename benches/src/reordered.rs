//! The same JSON with its keys in another order.

use serde_json::Value;

#[derive(Clone, Copy)]
pub enum Order {
    Alphabetical,
    /// Every object gets an order of its own.
    Shuffled,
}

/// Without white space.
pub fn json(original: &[u8], order: Order) -> Vec<u8> {
    let mut text = String::new();
    let value = serde_json::from_slice(original).unwrap();
    write(&value, order, &mut fastrand::Rng::with_seed(1), &mut text);
    text.into_bytes()
}

fn write(value: &Value, order: Order, rng: &mut fastrand::Rng, text: &mut String) {
    let (brackets, children): (_, Vec<(String, &Value)>) = match value {
        Value::Array(items) => {
            (['[', ']'], items.iter().map(|item| (String::new(), item)).collect())
        }
        Value::Object(members) => {
            let mut members: Vec<_> = members
                .iter()
                .map(|(key, member)| (format!("{}:", Value::from(key.as_str())), member))
                .collect();
            match order {
                Order::Alphabetical => members.sort_by(|left, right| left.0.cmp(&right.0)),
                Order::Shuffled => rng.shuffle(&mut members),
            }
            (['{', '}'], members)
        }
        scalar => return text.push_str(&scalar.to_string()),
    };
    text.push(brackets[0]);
    for (index, (key, child)) in children.into_iter().enumerate() {
        text.push_str(if index == 0 { "" } else { "," });
        text.push_str(&key);
        write(child, order, rng, text);
    }
    text.push(brackets[1]);
}
